using System.CommandLine;
using Microsoft.Extensions.DependencyInjection;
using QorTrial.Application.Access;
using QorTrial.Demo;
using QorTrial.LocalPostgres;
using Command = System.CommandLine.Command;

namespace QorTrial.Commands;

internal static class DemoCommand
{
    private const string Complete = "Both studies are complete. So is the randomised trial.";

    private const string Entering =
        $"Still entering {DemoStudy.FinishedId} and {TrialPlan.Id}. "
        + "If you stop before they are complete, the next start begins afresh.";

    private const string Adding =
        $"Still entering {TrialPlan.Id}, which is new. If you stop before it is complete, the next start goes on.";

    /// <summary>Nobody tends the running study, so after this long it no longer shows a site's today.</summary>
    private static readonly TimeSpan ShelfLife = TimeSpan.FromHours(12);

    public static Command Create()
    {
        var command = new Command(
            "demo",
            "Serve two synthetic studies and a randomised trial, with a sign-in and a token for each role."
        )
        {
            Database.DataOption,
            Server.UrlsOption,
        };
        command.SetAction(RunAsync);
        return command;
    }

    private static async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var (urls, console, chosen) = (
            Server.UrlsOf(parsed),
            parsed.InvocationConfiguration,
            parsed.ValueOf(Database.DataOption)
        );
        var folder = chosen ?? DataFolder.Default("demo");
        await using var database = await Database.StartAsync(folder, console.Error, cancellation);
        var demo = new DemoDatabase(database.Settings.ConnectionString);
        if (!await demo.ClaimAsync(cancellation))
        {
            throw new CommandException(
                $"{folder} holds the data of `qortrial serve`, and the demo hands out tokens. "
                    + "Name another folder with --data."
            );
        }

        var kept = await demo.KeepOrEraseAsync(chosen is null ? DateTimeOffset.UtcNow - ShelfLife : null, cancellation);
        var file = Path.Combine(Path.GetFullPath(folder), "demo-tokens");
        await Server.RunAsync(
            database.Settings,
            urls,
            async (app, url) =>
            {
                var seed = new DemoSeed(app.Services);
                async Task WelcomeAsync(string status)
                {
                    await app.Services.GetRequiredService<DemoPeople>().CreateAsync(DemoSeed.GrantsOf);
                    var tokens = await seed.TokensAsync(ReadTokens(file), cancellation);
                    PrivateFiles.Write(file, string.Concat(tokens.Select(token => $"{token.Key}={token.Value}\n")));
                    await console.Output.WriteLineAsync(
                        Welcome(
                            url,
                            tokens,
                            chosen is null
                                ? $"A start after more than {ShelfLife.TotalHours} hours begins afresh. "
                                    + "To keep what you enter, use --data DIR."
                                : $"What you enter is kept in {folder}."
                        )
                    );
                    await console.Output.WriteLineAsync(status);
                }

                if (await demo.HasTrialAsync(cancellation))
                {
                    await WelcomeAsync(Complete);
                    return;
                }

                if (kept)
                {
                    await seed.AddTrialAsync(ReadTokens(file), () => WelcomeAsync(Adding), cancellation);
                    await demo.MarkTrialAddedAsync(cancellation);
                }
                else
                {
                    await console.Error.WriteLineAsync("Entering two synthetic studies and a randomised trial...");
                    await seed.EnterAsync(() => WelcomeAsync(Entering), cancellation);
                    await demo.MarkSeededAsync(cancellation);
                }

                await console.Output.WriteLineAsync(Complete);
            },
            cancellation,
            services =>
                services.AddSingleton<DemoPeople>().AddSingleton<TimeProvider>(new DemoClock(TimeProvider.System))
        );
    }

    private static Dictionary<string, string> ReadTokens(string file) =>
        (PrivateFiles.Read(file) ?? "")
            .Split('\n')
            .Select(line => line.Split('=', 2))
            .Where(parts => parts.Length == 2)
            .DistinctBy(parts => parts[0])
            .ToDictionary(parts => parts[0], parts => parts[1]);

    private static string Welcome(string url, Dictionary<string, string> tokens, string keeping) =>
        $"""
            The QorTrial demo is serving at {url}
            All of its data is synthetic.

              {DemoStudy.FinishedId}  200 people at four sites, after the validation of the Korean QoR-40
              {DemoStudy.RunningId}   under way today, with open windows and fresh deviations
              {TrialPlan.Id}     randomised and double-blind, with people at Seoul who are ready to be randomised

            Open {url} and choose a role. Where a page asks for your password, it is: {DemoPeople.Password}

            Browse the API at {url}/docs with one of these bearer tokens:

            {string.Join('\n', tokens.Select(token => $"  {token.Key, -22} {token.Value}"))}

            Or try:

              curl -H 'Authorization: Bearer {tokens["manager"]}' {url}/api/studies/{DemoStudy.RunningId}/flow

            {keeping}
            Ctrl+C stops the demo.

            """;
}
