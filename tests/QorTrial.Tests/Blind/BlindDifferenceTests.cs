using QorTrial.Tests.Access;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Blind;

/// <summary>Two studies that differ only in who got which arm must look the same to everyone who is blinded.</summary>
public sealed class BlindDifferenceTests : IAsyncLifetime
{
    private const string Placebo = "placebo";
    private const string High = "verumab-high";
    private const string Low = "low";

    /// <summary>A participant has no token, but a link.</summary>
    private static readonly Who[] Blinded =
    [
        Who.Manager,
        Who.Admin,
        Who.Coordinator,
        Who.Investigator,
        Who.Monitor,
        Who.Committee,
        Who.NoToken,
    ];

    /// <summary>These need an identity provider, a server with no account, a seal of the server or an upload.</summary>
    private static readonly string[] NotReached =
    [
        "/integrity/seal",
        "/invitation/{token}/provider",
        "/setup/{secret}",
        "/sign-in/provider",
        "/studies/{study}/imports/{import}",
        "/studies/{study}/imports/{import}/faults.csv",
        "/studies/{study}/randomisation/external",
    ];

    private readonly TwinServer[] servers = [new(), new()];
    private RouteWalk[] twins;

    public async ValueTask InitializeAsync() =>
        await Task.WhenAll(servers.Select(server => server.InitializeAsync().AsTask()));

    public async ValueTask DisposeAsync() =>
        await Task.WhenAll(servers.Select(server => server.DisposeAsync().AsTask()));

    [Fact]
    public async Task Two_lists_that_give_people_other_arms_look_the_same_to_every_blinded_role()
    {
        // The arms' totals differ, as do the lengths of their names. Only the first twin has anybody in the low arm.
        await LiveAsync(
            "list",
            List([Placebo, Low, Placebo, Low, Placebo, Placebo, High, Placebo, High], [Low, High, Placebo]),
            List([High, Placebo, High, High, High, High, Placebo, High, High], [High, Placebo, High])
        );
        Assert.All(["participant.randomised", "randomisation.list-low", "'unblinded'", "Rows left"], told =>
            Assert.Contains(twins[0].Study.Alerts, alert => alert.Text.Contains(told, StringComparison.Ordinal))
        );

        await SameAsync(twin => twin.ReadAsync(Blinded));
        Assert.All(twins[0].NeverShown.Except(NotReached), pattern =>
            Assert.Fail(
                $"GET {pattern} gave only errors, so nothing of it was compared. "
                    + $"Cause what it shows in {nameof(TwinStudy)}."
            )
        );
        await SameAsync(twin => twin.FilterAsync(Who.Manager));

        await Task.WhenAll(twins.Select(twin => twin.Study.StopAlertsAsync()));
        Assert.Equal(
            [
                "POST /api/studies/{study}/participants/{id}/unblinding as Investigator",
                "POST /studies/{study}/participants/{id}/unblinding as Investigator",
            ],
            await DifferingAsync(twin => twin.WriteAsync(Blinded))
        );

        // So far it was the participant to whom most has happened. These are a plain one, and one who has withdrawn.
        await Task.WhenAll(twins.Select(twin => twin.Study.LockAsync()));
        Array.ForEach(twins, twin => twin.Study.Values["id"] = ["S2", "J1"]);
        await SameAsync(twin => twin.ReadAsync([Who.Manager], "{id}", "/audit/", "lock", "blind"));
        await SameAsync(twin => Task.FromResult(LogOf(twin.Study.Server)));

        await ShowsArmsAsync(Who.Statistician);
        await Task.WhenAll(twins.Select(twin => twin.Study.UnblindAsync()));
        await ShowsArmsAsync(Who.Manager);
    }

    [Fact]
    public async Task Two_seeds_and_block_sizes_look_the_same_to_the_manager()
    {
        await LiveAsync(
            "blocks",
            statistician => statistician.SetBlocks(3),
            statistician => statistician.SetBlocks(6, 12)
        );

        await SameAsync(twin => twin.ReadAsync([Who.Manager], "/api/studies/", "randomisation"));

        Assert.NotEmpty(await DifferingAsync(twin => twin.ReadAsync([Who.Statistician], "/randomisation/design")));
    }

    private static Func<StudyApi, Task> List(string[] seoul, string[] jeonju) =>
        statistician =>
            statistician
                .UploadList(
                    string.Join(
                        '\n',
                        [
                            "site,sex,arm",
                            .. seoul.Select(arm => $"seoul,female,{arm}"),
                            .. jeonju.Select(arm => $"jeonju,female,{arm}"),
                        ]
                    )
                )
                .Ok();

    /// <summary>Threads log in any order, and a timer may be woken once or twice, so each line counts once.</summary>
    private static List<Answer> LogOf(TwinServer server) =>
        [
            .. server
                .Log.Lines.Select(line => Answer.Of("a log line", line))
                .Distinct()
                .OrderBy(line => line.Text, StringComparer.Ordinal),
        ];

    private async Task LiveAsync(string method, params Func<StudyApi, Task>[] designs)
    {
        twins = Array.ConvertAll(servers, server => new RouteWalk(new(server, method)));
        await Task.WhenAll(twins.Zip(designs, (twin, design) => twin.Study.LiveAsync(design)));
        await SameAsync(twin => Task.FromResult(twin.Study.Life));
        await SameAsync(twin => Task.FromResult(twin.Study.Alerts));
    }

    /// <summary>The same walk and the same masks do show the arms to someone who may see them.</summary>
    private async Task ShowsArmsAsync(Who reader)
    {
        Array.ForEach(twins, twin => twin.Study.Values["file"] = ["participants.csv", "study.xlsx", "sdtm.zip"]);
        var differing = await DifferingAsync(twin =>
            twin.ReadAsync([reader], "/api/studies/{study}/participants/{id}", "/exports/", "/allocations")
        );
        Assert.All(
            [
                "participants/S2",
                "exports/participants.csv",
                "exports/study.xlsx",
                "exports/sdtm.zip",
                "randomisation/allocations",
            ],
            path => Assert.Contains($"GET /api/studies/study1/{path} as {reader}", differing)
        );
        Assert.Contains($"GET /studies/study1/randomisation/allocations as {reader}", differing);
    }

    private async Task SameAsync(Func<RouteWalk, Task<List<Answer>>> walk)
    {
        var differences = await CompareAsync(walk);
        Assert.True(
            differences.Count == 0,
            $"{differences.Count} answers differ. If what differs is random, add it to {nameof(Masks)}; "
                + "otherwise it gives an arm away.\n"
                + string.Join('\n', differences.Take(10).Select(found => $"{found.What}\n{found.Excerpts}"))
        );
    }

    private async Task<List<string>> DifferingAsync(Func<RouteWalk, Task<List<Answer>>> walk) =>
        (await CompareAsync(walk)).ConvertAll(found => found.What);

    private async Task<List<(string What, string Excerpts)>> CompareAsync(Func<RouteWalk, Task<List<Answer>>> walk)
    {
        var answers = await Task.WhenAll(twins.Select(twin => Task.Run(() => walk(twin))));
        Assert.NotEmpty(answers[0]);
        return Answer.Differences(answers[0], answers[1]);
    }
}
