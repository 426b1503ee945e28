using QorTrial.Tests.Support;

namespace QorTrial.Tests.Reports;

/// <summary>A study small enough to work out on paper.</summary>
internal static class SmallValidationStudy
{
    public const string Protocol = """
        id: small
        title: Small <b>study</b>
        sites: [{ id: seoul, timeZone: Asia/Seoul }, { id: sydney, timeZone: Australia/Sydney }]
        fields:
          age: { type: integer, unit: years }
          arm: { type: choice, options: [<i>a</i>, b, c] }
        instruments:
          duo:
            title: Two items
            items: [{ id: q1, label: First, codes: 1..5 }, { id: q2, label: Second, codes: 1..5 }]
            scales: [{ id: total, label: Total, better: higher, sum: [q1, q2] }]
        visits:
          - { id: before, anchor: enrollment, day: 0, instruments: [duo] }
          - { id: after, anchor: enrollment, day: 1, instruments: [duo, vas] }
        """;

    /// <summary>
    /// Totals go 2→4, 5→6 and 6→10. P4, at Sydney, scores 9 and misses the follow-up. P5 is only screened.
    /// </summary>
    public static async Task EnterAsync(StudyApi study)
    {
        (string Site, string Arm, int[] Codes)[] people =
        [
            ("seoul", "<i>a</i>", [1, 1, 2, 2]),
            ("seoul", "<i>a</i>", [2, 3, 2, 4]),
            ("seoul", "b", [3, 3, 5, 5]),
            ("sydney", "b", [4, 5]),
            ("seoul", "c", []),
        ];
        foreach (var (index, (site, arm, codes)) in people.Index())
        {
            var path = $"participants/P{index + 1}";
            await study
                .Post(
                    "participants",
                    new
                    {
                        id = $"P{index + 1}",
                        site,
                        screenedOn = "2026-02-01",
                        fields = new { age = 20 + (10 * index), arm },
                    }
                )
                .Ok();
            if (codes.Length > 0)
            {
                await study
                    .Post($"{path}/enrollment", new { consentedOn = "2026-02-01", enrolledOn = "2026-02-01" })
                    .Ok();
            }

            foreach (var (visit, form) in codes.Chunk(2).Index())
            {
                await study
                    .Post(
                        $"{path}/submissions",
                        new
                        {
                            visit = visit == 0 ? "before" : "after",
                            instrument = "duo",
                            completedAt = $"2026-02-0{visit + 1}",
                            answers = new { q1 = form[0], q2 = form[1] },
                            secondsToComplete = visit == 0 ? 30 * (index + 1) : (int?)null,
                        }
                    )
                    .Ok();
            }

            if (codes.Length == 4)
            {
                await study.Submit($"P{index + 1}", "after", "2026-02-02", "vas", 50 - index).Ok();
            }
        }
    }
}
