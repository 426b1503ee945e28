using System.Net;
using System.Text.RegularExpressions;

namespace QorTrial.Tests.Support;

/// <summary>
/// As much of a browser as signing in needs: it keeps cookies, follows redirects, and sends a form with its
/// anti-forgery token.
/// </summary>
/// <param name="inProcess">Serves the origin, if that is no real port.</param>
internal sealed partial class Visitor(string origin, Func<HttpClient> inProcess = null)
{
    private readonly CookieContainer cookies = new();

    /// <summary>Where the last request ended.</summary>
    public Uri Address { get; private set; }

    public static Visitor Of(TrialServer server) => new("http://localhost", server.Host.Server.CreateClient);

    public static string SecretOn(Reply page) => WebUtility.HtmlDecode(Secret().Match(page.Text).Groups[1].Value);

    public Task<Reply> GetAsync(string address) => SendAsync(new(new Uri(origin), address), null);

    /// <summary>Opens the page, and posts the fields to it or to another action.</summary>
    public async Task<Reply> SubmitAsync(string page, string fields, string action = null)
    {
        var token = FormToken().Match((await GetAsync(page)).Text).Groups[1].Value;
        return await SendAsync(new(Address, action ?? ""), $"__RequestVerificationToken={token}&{fields}");
    }

    public Task<Reply> SignInAsync(string email, string password = Person.Password, string page = "/sign-in") =>
        SubmitAsync(page, $"email={email}&password={password}");

    public async Task<Reply> SendAsync(Uri address, string form)
    {
        Assert.True(address.IsLoopback, $"The browser was sent to {address}.");
        using var request = new HttpRequestMessage(form is null ? HttpMethod.Get : HttpMethod.Post, Address = address);
        request.Content = form is null ? null : new StringContent(form, null, "application/x-www-form-urlencoded");
        request.Headers.Add("Accept", "text/html");
        request.Headers.TryAddWithoutValidation("Cookie", cookies.GetCookieHeader(address));
        using var http =
            inProcess is not null && address.GetLeftPart(UriPartial.Authority) == origin
                ? inProcess()
                : new(
                    new SocketsHttpHandler
                    {
                        UseProxy = false,
                        UseCookies = false,
                        AllowAutoRedirect = false,
                    }
                );
        var response = await http.SendAsync(request);
        foreach (var cookie in response.Headers.TryGetValues("Set-Cookie", out var given) ? given : [])
        {
            cookies.SetCookies(address, cookie);
        }

        return response.Headers.Location is { } next
            ? await SendAsync(new(address, next), null)
            : new(response, await response.Content.ReadAsByteArrayAsync());
    }

    [GeneratedRegex("name=\"__RequestVerificationToken\" value=\"([^\"]+)\"")]
    private static partial Regex FormToken();

    [GeneratedRegex("<pre class=\"secret\">([^<]+)")]
    private static partial Regex Secret();
}
