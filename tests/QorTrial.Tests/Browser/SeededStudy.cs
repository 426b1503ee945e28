using QorTrial.Testing;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Browser;

/// <summary>A small synthetic study with someone in each state, and markup wherever a person can type.</summary>
internal static class SeededStudy
{
    /// <summary>Has forms, a correction and deviations. An id cannot hold a slash, so the tag stays open.</summary>
    public const string Busy = "S-001<script>alert(1)";

    public const string Markup = "\"><script>alert(1)</script>";

    public static async Task<StudyApi> EnterAsync(TrialServer server)
    {
        var protocol = Repository
            .Read("docs/examples/qor40k.yaml")
            .Replace("name: Sydney", $"name: 'Sydney {Markup}'", StringComparison.Ordinal);
        var study = await server.NewStudyAsync(protocol + "\nsynthetic: true\nentryGraceDays: 2\n");
        var busy = $"participants/{Uri.EscapeDataString(Busy)}";
        await study.Enrol(Busy, surgery: "2026-02-20");
        await study.Submit(Busy, "preop", "2026-02-19T16:00", code: 5).Ok();
        await study.Submit(Busy, "preop", "2026-02-19T16:10", "sf36v2", 2).Ok();
        await study.Submit(Busy, "preop", "2026-02-19T16:20", "vas", 12).Ok();
        await study.Submit(Busy, "day3-am", "2026-02-23T09:00").Ok();
        await study.Submit(Busy, "day3-am", "2026-02-23T09:10", "vas", 55).Ok();
        await study.Submit(Busy, "day3-pm", "2026-02-24T08:00", code: 4).Ok();
        await study
            .Post(
                $"{busy}/corrections",
                new
                {
                    visit = "day3-am",
                    instrument = "qor40",
                    reason = Markup,
                    answers = new { q7 = 2 },
                }
            )
            .Ok();
        await study
            .Post(
                $"{busy}/deviations",
                new
                {
                    description = $"Filled in by a relative {Markup}",
                    severity = "major",
                    visit = "preop",
                }
            )
            .Ok();

        await study.Enrol("S-002", surgery: "2026-02-26");
        await study.Enrol("S-003");
        await study.Enrol("J-001", "jeonju");
        await study.Put("participants/J-001/milestones/surgery", new { date = "2026-02-28", planned = true }).Ok();
        await study.Enrol("J-002", "jeonju", "2026-02-10");
        await study
            .Post(
                "participants/J-002/withdrawal",
                new
                {
                    date = "2026-02-12",
                    reason = "lost",
                    note = Markup,
                }
            )
            .Ok();
        await study.Screen("S-004").Ok();
        await study.Screen("Y-001", "sydney", age: 85).Ok();
        return study;
    }
}
