using System.IO.Compression;
using System.Text.Json.Nodes;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Exports;

/// <summary>
/// A small study with one of each thing that an export can get wrong. It is entered once, and tests only read it.
/// </summary>
internal static class ExportedStudy
{
    public const string Awkward = "=1+1, \"<b>&\u000B_x0041_\r\n통증 😀";

    private const string Protocol = """
        id: exported
        title: Exports & their <traps>
        synthetic: true
        sites:
          - { id: seoul, name: Seoul, timeZone: Asia/Seoul, country: KOR }
          - { id: padua, name: Padua, timeZone: Europe/Rome, country: ITA }
        fields:
          age: { type: integer, min: 0, max: 120, unit: years }
          sex: { type: choice, options: [female, male] }
          balance: { type: number }
          smoker: { type: boolean }
          diagnosed: { type: date }
          remark: { type: text }
        eligibility:
          - { id: adult, text: Aged 18 or more, field: age, min: 18 }
        milestones: [surgery]
        visits:
          - { id: baseline, anchor: enrollment, day: 0, window: { early: 1 }, instruments: [cesd, vas] }
          - { id: week1, anchor: enrollment, day: 7, instruments: [vas] }
        withdrawalReasons:
          - { id: lost, text: Lost to follow-up }
        """;

    private static Task<StudyApi> entered;

    public static Task<StudyApi> OnAsync(TrialServer server) => entered ??= EnterAsync(server);

    public static async Task<Reply> Export(this Api caller, string name)
    {
        var reply = await caller.Get($"exports/{name}");
        Assert.True(reply.Status == 200, $"{name} answered {reply.Status}: {reply.Text}");
        return reply;
    }

    /// <summary>The files of <c>sdtm.zip</c>, by name.</summary>
    public static async Task<Dictionary<string, JsonNode>> Datasets(this Api caller)
    {
        using var archive = new ZipArchive(new MemoryStream((await caller.Export("sdtm.zip")).Bytes));
        return archive.Entries.ToDictionary(entry => entry.FullName, entry => JsonNode.Parse(entry.Open()));
    }

    private static async Task<StudyApi> EnterAsync(TrialServer server)
    {
        var study = await server.NewStudyAsync(Protocol);
        var wording =
            "item,code,text\n"
            + string.Concat(
                Enumerable
                    .Range(1, 20)
                    .Select(item =>
                        $"q{item},,Question {item}\n"
                        + string.Concat(Enumerable.Range(0, 4).Select(code => $"q{item},{code},Option {code}\n"))
                    )
            );
        await study
            .Put(
                "wording/cesd/ko",
                wording.Replace("Question", "질문", StringComparison.Ordinal),
                ("Content-Type", "text/csv")
            )
            .Ok();
        await study.Put("wording/cesd/en", wording, ("Content-Type", "text/csv")).Ok();

        Task Post(string path, object body) => study.Post($"participants{path}", body).Ok();
        await Post(
            "",
            new
            {
                id = "007",
                site = "seoul",
                screenedOn = "2026-01-30",
                fields = new
                {
                    age = 40,
                    sex = "female",
                    balance = -1.5,
                    smoker = false,
                    diagnosed = "2020-05-06",
                    remark = Awkward,
                },
            }
        );
        await Post(
            "",
            new
            {
                id = "-2",
                site = "padua",
                screenedOn = "2026-02-01",
                fields = new { age = 50 },
            }
        );
        await Post(
            "",
            new
            {
                id = "X3",
                site = "seoul",
                screenedOn = "2026-02-02",
                fields = new { age = 17 },
            }
        );
        await Post("/007/enrollment", new { consentedOn = "2026-01-31", enrolledOn = "2026-02-01" });
        await Post("/-2/enrollment", new { consentedOn = "2026-02-01", enrolledOn = "2026-02-01" });
        await study.Put("participants/007/milestones/surgery", new { date = "2026-04-01", planned = true }).Ok();

        // In Seoul this is the day of enrollment; in UTC it is the day before.
        await Post(
            "/007/submissions",
            new
            {
                visit = "baseline",
                instrument = "cesd",
                completedAt = "2026-02-01T08:00",
                answers = StudyApi.Answers(20, 1.0m),
                secondsToComplete = 95,
            }
        );
        await Post(
            "/007/corrections",
            new
            {
                visit = "baseline",
                instrument = "cesd",
                reason = Awkward,
                answers = new { q1 = 3, q2 = (int?)null },
            }
        );
        await study.Submit("007", "baseline", "2026-02-01", "vas", 99).Ok();
        await Post(
            "/007/voids",
            new
            {
                visit = "baseline",
                instrument = "vas",
                reason = "Wrong person",
            }
        );
        await study.Submit("007", "baseline", "2026-01-31", "vas", 12.5m).Ok();
        await study.Submit("007", "week1", "2026-02-08", "vas", 20).Ok();
        await Post(
            "/007/submissions",
            new
            {
                visit = "week1",
                instrument = "vas",
                completedAt = "2026-02-10",
                answers = new { q1 = 30 },
                repeatReason = "Taken again",
            }
        );

        await study.Submit("-2", "baseline", "2026-02-01", "vas", 70).Ok();
        await Post(
            "/-2/missed-visits",
            new
            {
                visit = "baseline",
                instruments = new[] { "cesd" },
                reason = "@home",
            }
        );
        await Post(
            "/-2/withdrawal",
            new
            {
                date = "2026-02-03",
                reason = "lost",
                note = "+39 did not answer",
            }
        );
        return study;
    }
}
