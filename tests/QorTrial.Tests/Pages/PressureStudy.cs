using QorTrial.Testing;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Pages;

/// <summary>The example of docs/examples/forms.yaml, with one participant who has every kind of form.</summary>
internal static class PressureStudy
{
    public static string Protocol => Repository.Read("docs/examples/forms.yaml");

    /// <summary>
    /// It has the data cuts <c>early</c> and <c>late</c>, between which the telephone number changed.
    /// </summary>
    public static async Task<StudyApi> PressureStudyAsync(this TrialServer server, bool questionnaire = true)
    {
        var study = await server.NewStudyAsync(
            questionnaire ? Protocol : Protocol.Replace("instruments: [qor15], ", "", StringComparison.Ordinal)
        );
        Task Submit(string visit, string instrument, object answers, int? occurrence = null) =>
            study
                .Post(
                    "participants/P1/submissions",
                    new
                    {
                        visit,
                        instrument,
                        answers,
                        occurrence,
                        completedAt = visit == "baseline" ? "2026-02-01" : "2026-02-28",
                    }
                )
                .Ok();

        await study
            .Post(
                "participants",
                new
                {
                    id = "P1",
                    site = "leeds",
                    screenedOn = "2026-02-01",
                    fields = new { born = "1971-04-23", sex = "M" },
                }
            )
            .Ok();
        await study
            .Post("participants/P1/enrollment", new { consentedOn = "2026-02-01", enrolledOn = "2026-02-01" })
            .Ok();
        await Submit("baseline", "contact", new { phone = "0113 496 0123" });
        await Submit(
            "baseline",
            "vitals",
            new
            {
                weight = 81,
                height = 180,
                symptoms = (string[])["N", "H"],
            }
        );
        if (questionnaire)
        {
            await Submit("baseline", "qor15", StudyApi.Answers(15, 7));
        }
        await study.Post("cuts", new { name = "early" }).Ok();
        await Submit(
            "week4",
            "vitals",
            new
            {
                weight = 250,
                sbp = 70,
                dbp = 80,
            }
        );
        await Submit("week4", "diary", new { dizzy = false });
        await Submit("extra", "vitals", new { weight = 79, smokes = true }, occurrence: 1);
        await study
            .Post(
                "participants/P1/logs/medications",
                new
                {
                    answers = new
                    {
                        drug = "Aspirin",
                        started = "2025",
                        stopped = "2024-02",
                    },
                }
            )
            .Ok();
        await study
            .Post(
                "participants/P1/corrections",
                new
                {
                    visit = "baseline",
                    instrument = "contact",
                    reason = "Misheard",
                    answers = new { phone = "0113 496 0124" },
                }
            )
            .Ok();
        await study.Post("cuts", new { name = "late" }).Ok();
        return study;
    }
}
