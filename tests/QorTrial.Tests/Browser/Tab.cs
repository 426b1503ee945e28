using System.Collections.Concurrent;
using System.Text;
using System.Text.RegularExpressions;
using Deque.AxeCore.Commons;
using Microsoft.Playwright;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Browser;

/// <summary>A browser window, used as a person would: by the words on links, buttons and labels.</summary>
public sealed partial class Tab : IAsyncDisposable
{
    private const string RunAxe = """
        async runOnly => (await axe.run({ runOnly, resultTypes: ["violations"], iframes: false }))
          .violations.flatMap(rule => rule.nodes.slice(0, 3).map(node => `${rule.id} at ${node.html}`))
        """;

    /// <summary>
    /// Loaded once a page and run directly, which spares the extra window that axe's Playwright package opens for each
    /// run.
    /// </summary>
    private static readonly string Axe = new BundledAxeScriptProvider().GetScript();

    private static readonly string[] Wcag = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"];

    /// <summary>The rules whose result depends on the width.</summary>
    private static readonly string[] ByWidth = ["target-size", "scrollable-region-focusable", "color-contrast"];

    private readonly ConcurrentQueue<string> complaints = [];

    public Tab(IPage page, string origin)
    {
        Page = page;
        page.SetDefaultTimeout(60_000);
        page.PageError += (_, error) => complaints.Enqueue(error);
        page.Console += (_, message) =>
            Complain(message.Text.Contains("Content Security Policy", StringComparison.Ordinal), message.Text);
        page.Request += (_, request) =>
            Complain(
                !request.Url.StartsWith(origin, StringComparison.Ordinal)
                    && request.Url.StartsWith("http", StringComparison.Ordinal),
                $"Asked for {request.Url}"
            );
    }

    public IPage Page { get; }

    public ILocator Main => Page.Locator("main");

    public async Task GoAsync(string path, int status = 200) =>
        Assert.Equal((path, status), (path, (await Page.GotoAsync(path)).Status));

    /// <summary>
    /// Has axe ready in every page from now on. The browser then compiles it once, which pays in a window that checks
    /// each page it opens.
    /// </summary>
    public Task KeepAxeAsync() => Page.AddInitScriptAsync(Axe);

    /// <summary>Forgets whoever used the window, and goes on with that token, or with none.</summary>
    public async Task BecomeAsync(Api caller)
    {
        await Page.Context.ClearCookiesAsync();
        await Page.SetExtraHTTPHeadersAsync(
            caller?.Token is { } token ? [new("Authorization", $"Bearer {token}")] : []
        );
        complaints.Clear();
    }

    public Task FollowAsync(string link) =>
        ClickAsync(Page.GetByRole(AriaRole.Link, new() { Name = link, Exact = true }).Last);

    public Task PressAsync(string button) =>
        ClickAsync(Page.GetByRole(AriaRole.Button, new() { Name = button, Exact = true }));

    public Task FillAsync(string label, string text) => Page.GetByLabel(label).First.FillAsync(text);

    public Task ChooseAsync(string question, string option) =>
        Page.GetByRole(AriaRole.Group, new() { Name = question }).GetByLabel(option).CheckAsync();

    public Task SeesAsync(string text) =>
        Assertions.Expect(Main).ToContainTextAsync(text, new() { UseInnerText = true, Timeout = 30_000 });

    /// <summary>
    /// Checks the page as it stands, at desktop and phone width: WCAG 2.2 AA, no sideways scrolling, no markup from
    /// users' text, no script error and nothing from another host. <c>QORTRIAL_SCREENSHOTS</c> names a folder for
    /// pictures of it.
    /// </summary>
    public async Task CheckAsync(string name)
    {
        var (size, faults) = (Page.ViewportSize, new List<string>());
        if (await Page.EvaluateAsync<bool>("typeof axe === 'undefined'"))
        {
            await Page.EvaluateAsync($"() => {{ {Axe}\n}}");
        }

        foreach (
            var (width, label, rules) in new[]
            {
                (BrowserSite.Desktop, "desktop", Wcag),
                (BrowserSite.Phone, "phone", ByWidth),
            }
        )
        {
            await Page.SetViewportSizeAsync(width.Width, width.Height);
            await PictureAsync(name, label);
            faults.AddRange(
                (await Page.EvaluateAsync<string[]>(RunAxe, rules)).Select(violation => $"{label}: {violation}")
            );
            if (
                await Page.EvaluateAsync<int>("document.documentElement.scrollWidth - innerWidth") is > 0 and var excess
            )
            {
                faults.Add($"{label}: the page is {excess} pixels too wide");
            }
        }

        await Page.SetViewportSizeAsync(size.Width, size.Height);
        Complain(await Page.Locator("script:not([src^='/assets/'])").CountAsync() > 0, "A text became a script.");
        faults.AddRange(complaints);
        Assert.True(faults.Count == 0, $"{name}:\n{string.Join('\n', faults)}");
    }

    /// <summary>Gives the words that the page would put on paper.</summary>
    public async Task<string> PrintAsync(string name)
    {
        await Page.EmulateMediaAsync(new() { Media = Media.Print });
        await PictureAsync(name, "print");
        var words = await Page.Locator("body").InnerTextAsync();
        await Page.EmulateMediaAsync(new() { Media = Media.Screen });
        return words;
    }

    public Task UploadAsync(string name, string content) =>
        Page.Locator("[type=file]")
            .SetInputFilesAsync(
                new FilePayload
                {
                    Name = name,
                    MimeType = "text/csv",
                    Buffer = Encoding.UTF8.GetBytes(content),
                }
            );

    public async ValueTask DisposeAsync() => await Page.CloseAsync();

    [GeneratedRegex("[^A-Za-z0-9]+")]
    private static partial Regex NotInFileName();

    private async Task PictureAsync(string name, string label)
    {
        if (Environment.GetEnvironmentVariable("QORTRIAL_SCREENSHOTS") is { Length: > 0 } folder)
        {
            var file = $"{NotInFileName().Replace(name, "-").Trim('-')}.{label}.png";
            await Page.ScreenshotAsync(new() { FullPage = true, Path = Path.Combine(folder, file) });
        }
    }

    private async Task ClickAsync(ILocator target)
    {
        await target.ClickAsync();

        // WaitForLoadStateAsync can miss an event that fires just as it begins to listen.
        await Eventually.HoldsAsync("the page has loaded", () =>
            Page.EvaluateAsync<bool>("document.readyState === 'complete'")
        );
    }

    private void Complain(bool wrong, string complaint)
    {
        if (wrong)
        {
            complaints.Enqueue(complaint);
        }
    }
}
