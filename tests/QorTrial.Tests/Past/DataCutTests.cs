using QorTrial.Tests.Audit;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Past;

[Collection<AuditServer>]
public sealed class DataCutTests(TrialServer server)
{
    [Fact]
    public async Task A_cut_stays_as_it_was_and_two_cuts_show_what_is_new_corrected_withdrawn_and_removed()
    {
        var study = await AuditServer.StudyAsync(server);
        var (committee, site) = (
            await server.GrantAsync(study.Study, "committee"),
            await server.GrantAsync(study.Study, "monitor", "seoul")
        );
        var scores = (await study.Get("scores")).Text;
        await committee.Post("cuts", new { name = " Interim 1 " }).Ok();
        await study
            .Post(
                "participants/P2/corrections",
                new
                {
                    visit = "preop",
                    instrument = "vas",
                    reason = "Misread",
                    answers = new { q1 = 40 },
                }
            )
            .Ok();
        await study.Submit("P2", "preop", "2026-02-26T11:00").Ok();
        await study.Post("participants/P2/withdrawal", new { date = "2026-02-28", reason = "lost" }).Ok();
        await study
            .Post(
                "participants/P1/voids",
                new
                {
                    visit = "preop",
                    instrument = "sf36v2",
                    reason = "Wrong person",
                }
            )
            .Ok();
        await committee.Post("cuts", new { name = "중간 2" }).Ok();
        await study.Screen("P3").Ok();
        static async Task<IEnumerable<string>> Compare(StudyApi caller, string query) =>
            (await caller.Items($"cuts/comparison?limit=2&{query}"))
                .Where(item => (string)item["subject"] != "deviation")
                .Select(item => $"{item["participant"]} {item["subject"]} {item["kind"]} {item["instrument"]}".Trim());

        Assert.Equal(scores, (await committee.Get("scores?asOf=interim 1")).Text);
        Assert.Equal(
            ["P1 form removed sf36v2", "P2 form corrected vas", "P2 form new qor40", "P2 withdrawal withdrawn"],
            await Compare(committee, "from=Interim 1&to=중간 2")
        );
        Assert.Equal(["P1 form removed sf36v2", "P3 screening new"], await Compare(site, "from=Interim 1"));
        var comparison = await committee.Get("cuts/comparison?from=Interim 1&site=jeonju&limit=1").Ok();
        Assert.Equal(
            """{"what":"q1","old":"0.0000001","new":"40"}""",
            comparison["items"][0]["changes"][0].ToJsonString()
        );
        Assert.Equal(
            2,
            comparison["counts"]
                .AsArray()
                .Where(count => (string)count["subject"] == "form")
                .Sum(count => (int)count["count"])
        );
        await committee.Get("cuts/comparison?from=중간 2&to=Interim 1").Refused(422, "to");
        await committee.Get("cuts/comparison?from=Final").Refused(422, "from");
        await Verifiers.ExpectAsync(
            0,
            await committee.ExportAsync(),
            (await committee.Get("cuts/Interim 1/seal")).Text
        );
    }

    [Fact]
    public async Task A_cut_can_freeze_the_past_and_needs_a_name_of_its_own()
    {
        var study = await AuditServer.StudyAsync(server);
        var screened = (long)(await study.Items("participants/P1/history"))[0]["sequence"];

        await study.Post("cuts", new { name = "First", asOf = $"{screened}" }).Ok();

        Assert.Equal(1, (int)(await study.Get("flow?asOf=First").Ok())["screened"]);
        await study.Post("cuts", new { name = "FIRST" }).Refused(409, "name", "duplicate-cut");
        await study.Post("cuts", new { name = "Soon", asOf = "2026-03-01T03:01:00Z" }).Refused(422, "asOf");
        foreach (var name in new[] { "", "2026", "2026-03-01", "a/b", new string('a', 65) })
        {
            await study.Post("cuts", new { name }).Refused(422, "name");
        }

        Assert.Equal("First", (string)Assert.Single(await study.Items("cuts"))["name"]);
    }
}
