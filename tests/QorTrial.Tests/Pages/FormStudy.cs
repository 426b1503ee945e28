using QorTrial.Testing;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Pages;

/// <summary>The example study of forms, with one more form that has every kind of item.</summary>
internal static class FormStudy
{
    public const string Vitals = "participants/P1/visits/baseline/forms/vitals";
    public const string Every = "participants/P1/visits/baseline/forms/every";
    public const string Log = "participants/P1/logs/medications";

    private const string EveryKind = """
        forms:
          every:
            title: Every kind <script>of</script> item
            items:
              - { id: intro, section: Admission, type: display, label: "Copy these from the chart. <b>Weight</b> was [weight] kg." }
              - { id: admitted, label: Admitted, type: date, max: today, required: true, help: The first day on any ward }
              - { id: days, label: Days since admission, type: integer, unit: days, formula: "datediff([admitted], 'today', 'd')", expect: { max: 60 } }
              - { id: review_on, label: Review due, type: date, formula: "dateadd([admitted], 30, 'd')" }
              - { id: onset, label: First symptoms, type: date, partial: true, expect: { min: 2020-06-15, max: today } }
              - { id: dosed, label: First dose, type: datetime, max: today }
              - { id: woke, label: Woke at, type: time, expect: { min: "05:00" } }
              - { id: pain, section: Symptoms, label: Pain, type: integer, as: slider, min: 0, max: 100 }
              - { id: fever, label: Highest temperature, type: number, unit: °C, min: -1.5, max: 45, expect: { min: 35, max: 41 } }
              - { id: ward, label: Ward, type: choice, options: [{ code: "01", label: Medical }, { code: B, label: Surgical }, { code: X, label: Old wing, retired: true }, { code: "1.5", label: Other }] }
              - { id: ward_name, label: "Name of the [ward] ward", type: text, showIf: "[ward] = 1.5", required: true }
              - { id: signs, label: Signs, type: choices, required: true, options: [{ code: a, label: Cough }, { code: B, label: Rash }, { code: "3", label: Wheeze }] }
              - { id: rash, label: Is the rash spreading?, type: boolean, showIf: "[signs(b)]", required: true }
              - { id: rash_note, label: "Describe it, given [signs]", type: note, showIf: "[rash] = 1 and [sex] = 'M'" }
              - { id: bed, section: Other, label: Bed, type: choice, options: [BEDS] }
              - { id: email, label: Email, type: text, format: email, identifying: true }
              - { id: has_email, label: Can be written to, type: boolean, formula: "[email] <> ''" }
              - { id: source, label: Source system, type: text, readOnly: true }
              - { id: secret, label: Kept out of sight, type: integer, hidden: true }
              - { id: old, label: No longer asked, type: text, retired: true }
              - { id: burden, label: Burden, type: number, formula: "[half] * 3 + sum([fever], [secret], [signs(a)]) / 7" }
              - { id: half, type: number, hidden: true, formula: "[pain] / 2" }
              - { id: summary, label: Summary, type: text, formula: "concat_ws(' ', [ward], [signs], [fever], [rash], [record-name])" }
            checks:
              - { id: order, require: "[onset] <= [admitted]", text: Symptoms should begin before admission }

        """;

    public static string Protocol =>
        Repository
            .Read("docs/examples/forms.yaml")
            .Replace("\nforms:\n", $"\n{EveryKind}", StringComparison.Ordinal)
            .Replace(
                "BEDS",
                string.Join(", ", Enumerable.Range(1, 30).Select(bed => $"Bed {bed}")),
                StringComparison.Ordinal
            )
            .Replace("forms: [vitals, contact]", "forms: [vitals, contact, every]", StringComparison.Ordinal);

    /// <summary>Gives the manager of a study in which P1 was enrolled today, at Leeds.</summary>
    public static async Task<StudyApi> NewFormStudyAsync(
        this TrialServer server,
        string protocol = null,
        string order = null
    )
    {
        var study = await server.NewStudyAsync(
            protocol
                ?? Protocol.Replace(
                    "country: GB",
                    order is null ? "country: GB" : $"dateOrder: {order}",
                    StringComparison.Ordinal
                )
        );
        var fields = protocol is null ? new { born = "1970-02-03", sex = "M" } : null;
        await study
            .Post(
                "participants",
                new
                {
                    id = "P1",
                    site = "leeds",
                    screenedOn = "2026-03-01",
                    fields,
                }
            )
            .Ok();
        await study
            .Post("participants/P1/enrollment", new { consentedOn = "2026-03-01", enrolledOn = "2026-03-01" })
            .Ok();
        return study;
    }
}
