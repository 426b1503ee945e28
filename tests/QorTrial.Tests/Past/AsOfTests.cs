using QorTrial.Tests.Support;

namespace QorTrial.Tests.Past;

public sealed class AsOfTests(TrialServer server) : IClassFixture<TrialServer>
{
    [Fact]
    public async Task The_past_shows_what_had_been_recorded_judged_by_the_clock_of_then()
    {
        var study = await server.NewStudyAsync();
        await study.Enrol("P1", surgery: "2026-03-01");
        await server.AdvanceToAsync("2026-03-10T00:00:00Z");
        await study.Submit("P1", "day3-am", "2026-03-04T09:00").Ok();

        Assert.Equal("open", await StatusAsync(study, "2026-03-04T10:00:00+09:00"));
        Assert.Equal("missed", await StatusAsync(study, "2026-03-09T00:00:00Z"));
        Assert.Equal("onTime", (string)(await study.Form("P1", "day3-am"))["status"]);
    }

    [Fact]
    public async Task A_sequence_includes_its_whole_transaction()
    {
        var study = await server.NewStudyAsync();
        await study.Enrol("P1");
        var history = await study.Items("participants/P1/history");
        var (screened, consented) = ((long)history[0]["sequence"], (long)history[1]["sequence"]);

        Assert.Equal("eligible", (string)(await study.Get($"participants/P1?asOf={screened}").Ok())["status"]);
        Assert.Equal("active", (string)(await study.Get($"participants/P1?asOf={consented}").Ok())["status"]);
        await study.Get($"participants/P1?asOf={screened - 1}").Refused(404, "participant");
    }

    [Theory]
    [InlineData("2026-03-01", "with its offset")]
    [InlineData("-4", "with its offset")]
    [InlineData("2027-01-01T00:00:00Z", "in the future")]
    [InlineData("2025-01-01T00:00:00Z", "did not exist yet")]
    [InlineData("99999999999", "No event")]
    public async Task A_moment_that_cannot_be_answered_is_refused(string asOf, string cause) =>
        Assert.Contains(
            cause,
            await (await server.NewStudyAsync()).Get($"flow?asOf={asOf}").Refused(422, "asOf"),
            StringComparison.Ordinal
        );

    private static async Task<string> StatusAsync(StudyApi study, string asOf) =>
        (string)
            (await study.Get($"participants/P1?asOf={asOf}").Ok())["forms"]
                .AsArray()
                .First(form => (string)form["visit"] == "day3-am")["status"];
}
