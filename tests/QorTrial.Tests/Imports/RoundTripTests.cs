using QorTrial.Tests.Http;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Imports;

[Collection<SharedServer>]
public sealed class RoundTripTests(TrialServer server)
{
    [Fact]
    public async Task What_is_exported_imports_into_a_fresh_study_with_the_same_result()
    {
        var protocol = Testing
            .Repository.Read("docs/examples/qor40k.yaml")
            .Replace(
                "fields:\n",
                "fields:\n  remark: { type: text }\n  site: { type: text }\n",
                StringComparison.Ordinal
            );
        var (study, fresh) = (await server.NewStudyAsync(protocol), await server.NewStudyAsync(protocol));
        await TypeInAsync(study);
        var (people, answers) = await ExportAsync(study);

        await fresh.ImportPeople(people).Ok();
        Assert.Single(await fresh.ImportForms(answers.Replace(",yes,", ",,", StringComparison.Ordinal), "").Faults());
        await fresh.ImportForms(answers, "").Ok();

        Assert.Contains("left day3-am afterWithdrawal", await fresh.Deviations());
        Assert.Contains("back  ineligible", await fresh.Deviations());
        Assert.Equal(await study.StateAsync(), await fresh.StateAsync());
        Assert.Equal((people, answers), await ExportAsync(fresh));
        var events = await server.EventCountAsync();
        await study.ImportPeople(people).Ok();
        await study.ImportForms(answers, "").Ok();
        Assert.Equal(events, await server.EventCountAsync());
    }

    [Theory]
    [InlineData("1.0", "02.0", "02 1")]
    [InlineData("\"1,0\"", "\"2,0\"", "1 2")]
    [InlineData("1.0", "1.1", "1.0 1.1")]
    public async Task Ids_that_a_program_took_for_numbers_are_the_same_ids(string first, string second, string expected)
    {
        var study = await server.NewStudyAsync(Importing.Protocol);

        await study
            .ImportPeople($"id,site,screenedOn,age\n{first},rome,2026-02-01,40\n{second},rome,2026-02-01,40")
            .Ok();

        Assert.Equal(
            expected,
            string.Join(' ', (await study.Items("participants")).Select(item => (string)item["id"]))
        );
    }

    private static async Task<(string People, string Answers)> ExportAsync(StudyApi study) =>
        ((await study.Get("exports/participants.csv")).Text, (await study.Get("exports/answers.csv")).Text);

    private static async Task TypeInAsync(StudyApi study)
    {
        await study.Screen("excluded", age: 90).Ok();
        await study.Screen("eligible", "sydney").Ok();
        foreach (var id in new[] { "007", "=1+1", "left", "back" })
        {
            await study.Enrol(id, surgery: "2026-02-20");
            await study.Submit(id, "preop", "2026-02-19T10:15:30.25").Ok();
        }

        await study
            .Post(
                "participants/007/fields",
                new
                {
                    fields = new
                    {
                        height = 170.5,
                        sex = "female",
                        remark = "-2, \"서울\";\nNA",
                        site = "knee",
                    },
                }
            )
            .Ok();
        await study.Put("participants/007/milestones/discharge", new { date = "2026-03-05", planned = true }).Ok();
        await study.Submit("007", "preop", "2026-02-21", "sf36v2", 1).Ok();
        await study
            .Post(
                "participants/007/submissions",
                new
                {
                    visit = "day3-am",
                    instrument = "vas",
                    completedAt = "2026-02-23",
                    answers = new { q1 = 12.5 },
                    secondsToComplete = 40,
                }
            )
            .Ok();
        await study
            .Post(
                "participants/007/corrections",
                new
                {
                    visit = "preop",
                    instrument = "qor40",
                    reason = "Misread",
                    answers = new { q1 = 5, q2 = (int?)null },
                }
            )
            .Ok();
        await study
            .Post(
                "participants/007/missed-visits",
                new
                {
                    visit = "month1",
                    reason = "N/A",
                    instruments = new[] { "vas" },
                }
            )
            .Ok();
        await study.Submit("left", "day3-am", "2026-02-23T09:00").Ok();
        await study
            .Post(
                "participants/left/withdrawal",
                new
                {
                    date = "2026-02-21",
                    reason = "consent-withdrawn",
                    note = "By letter",
                }
            )
            .Ok();
        await study.Post("participants/back/withdrawal", new { date = "2026-02-21", reason = "lost" }).Ok();
        await study.Post("participants/back/reinstatement", new { date = "2026-02-26", reason = "Rang back" }).Ok();
        await study.Post("participants/back/fields", new { fields = new { age = 90 }, reason = "Misread" }).Ok();
    }
}
