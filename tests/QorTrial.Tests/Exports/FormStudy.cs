using System.IO.Compression;
using System.Text.Json.Nodes;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Exports;

/// <summary>
/// A small study with forms, a log, an unscheduled visit and an amendment, whose names, codes and values are those that
/// an export can get wrong. It is entered once, and tests only read it.
/// </summary>
internal static class FormStudy
{
    public const string Remark = "=1+1, \"a\\\"\r\n통증 😀\r";
    public const string LongLog = "medicines-taken-before-the-study-began";

    /// <summary>The values of the identifying items.</summary>
    public static readonly string[] Identifiers = ["1971-07-23", "Hong Gildong", "8675309", "Doctor Kildare"];

    public static readonly string LongNote = string.Concat(Enumerable.Repeat("0123456789😀\r\n", 4681)) + "!";

    public const string Protocol = $$"""
        id: exported
        title: Forms
        synthetic: true
        sites:
          - { id: seoul, name: Seoul, timeZone: Asia/Seoul }
          - { id: padua, name: Padua, timeZone: Europe/Rome }
        fields:
          born: { type: date, identifying: true }
          age: { type: integer, unit: years, formula: "rounddown(datediff([born], 'today', 'y'))" }
          sex: { type: choice, label: Sex, options: [{ code: "1", label: Female }, { code: "2", label: Male }] }
          aids: { type: choices, options: [{ code: "-1", label: Stick }, { code: G, label: Glasses }] }
          wakes: { type: time }
        missingReasons:
          - { id: device, text: The device failed }
        forms:
          vitals:
            title: Vital "signs"
            items:
              - { id: intro, type: display, label: Measure first }
              - { id: weight, label: "체중 \\ \"kg\"\nnow", type: number, unit: kg, min: -5, expect: { max: 200 }, required: true }
              - { id: height, label: Height, type: integer, unit: cm }
              - { id: bmi, type: number, formula: "round([weight] / ([baseline][height] / 100) ^ 2, 1)" }
              - { id: smokes, type: boolean }
              - id: grade
                type: choice
                options:
                  - { code: "-1", label: Same }
                  - { code: "01", label: Same }
                  - { code: "NA", label: "NA" }
                  - { code: "1.50", label: "=심함\\" }
              - { id: signs, type: choices, options: [{ code: N, label: Nausea }, { code: "1.5", label: Half }, { code: "1-5", label: Some }] }
              - { id: seen, type: datetime, showIf: "[smokes] = 1" }
              - { id: remark, type: note }
              - { id: patient_name, type: text, identifying: true }
              - { id: record_number, type: integer, identifying: true }
          codebook:
            title: Names that are taken
            items:
              - { id: participant, type: text }
              - { id: participant_2, type: text }
              - { id: visit, type: date }
              - { id: visit_missing, type: text }
          unused:
            title: Never filled
            log: true
            items: [{ id: when, type: date }, { id: kind, type: choice, options: [a] }, { id: at, type: datetime }]
          {{LongLog}}:
            title: Medicines
            log: true
            items:
              - { id: drug, type: text }
              - { id: started, type: date, partial: true }
              - { id: prescriber, type: text, identifying: true }
        visits:
          - { id: baseline, anchor: enrollment, day: 0, instruments: [cesd], forms: [vitals, codebook] }
          - { id: extra, unscheduled: true, instruments: [vas], forms: [vitals] }
        """;

    private static Task<StudyApi> entered;

    public static Task<StudyApi> OnAsync(TrialServer server) => entered ??= EnterAsync(server);

    /// <summary>The files of <c>forms.zip</c>, by name.</summary>
    public static async Task<Dictionary<string, string>> FormFiles(this Api caller, string query = "")
    {
        using var archive = new ZipArchive(new MemoryStream((await caller.Export($"forms.zip{query}")).Bytes));
        return archive.Entries.ToDictionary(
            entry => entry.FullName,
            entry => new StreamReader(entry.Open()).ReadToEnd()
        );
    }

    private static async Task<StudyApi> EnterAsync(TrialServer server)
    {
        var study = await server.NewStudyAsync(Protocol);
        static string Json(string text) => JsonValue.Create(text).ToJsonString();
        Task Post(string path, string body) => study.Post(path, JsonNode.Parse($"{{{body}}}")).Ok();
        Task Submit(string who, string visit, string form, string rest) =>
            Post(
                $"participants/{who}/submissions",
                $""" "visit": "{visit}", "instrument": "{form}", "completedAt": "2026-02-01", {rest}"""
            );

        await Post(
            "participants",
            """
            "id": "007", "site": "seoul", "screenedOn": "2026-02-01", "missing": {"wakes": "not-asked"},
            "fields": {"born": "1971-07-23", "sex": "1", "aids": ["-1"]}
            """
        );
        await Post(
            "participants",
            """ "id": "P2", "site": "padua", "screenedOn": "2026-02-01", "fields": {"wakes": "06:30"} """
        );
        foreach (var who in new[] { "007", "P2" })
        {
            await Post(
                $"participants/{who}/enrollment",
                """ "consentedOn": "2026-02-01", "enrolledOn": "2026-02-01" """
            );
        }

        await Submit(
            "007",
            "baseline",
            "vitals",
            $$"""
            "answers": {"weight": 80, "height": 100, "smokes": true, "grade": "-1", "signs": ["N", "1-5"],
              "seen": "2026-02-01T09:30", "remark": {{Json(
                Remark
            )}}, "patient_name": "Hong Gildong", "record_number": 8675309}
            """
        );
        await Submit(
            "007",
            "extra",
            "vitals",
            """
            "occurrence": 1, "answers": {"weight": 240, "smokes": false, "grade": "01", "signs": []},
            "missing": {"height": "device", "seen": "not-done", "patient_name": "refused"}
            """
        );
        await Submit(
            "007",
            "extra",
            "vitals",
            """ "occurrence": 2, "answers": {"weight": -1.5, "grade": "NA", "remark": "NA"} """
        );
        await Submit("007", "extra", "vas", """ "occurrence": 2, "answers": {"q1": 30} """);
        await Submit("007", "baseline", "cesd", """ "answers": {"q2": 1}, "missing": {"q1": "refused"} """);
        await Submit(
            "007",
            "baseline",
            "codebook",
            """ "answers": {"participant": "'@a", "participant_2": "'b", "visit": "2026-01-02", "visit_missing": "\u3000-c"} """
        );
        await Submit("P2", "baseline", "vitals", $$""" "answers": {"grade": "1.50", "remark": {{Json(LongNote)}}} """);

        var log = $"participants/007/logs/{LongLog}";
        await Post(log, """ "answers": {"drug": "Wrong"} """);
        await Post($"{log}/1/voids", """ "reason": "Wrong person" """);
        await Post(log, """ "answers": {"drug": "Aspirin", "started": "2024", "prescriber": "Doctor Kildare"} """);
        await Post(log, """ "answers": {"drug": "Statin", "started": "2024-03"} """);
        await Post($"{log}/3/corrections", """ "reason": "Found the day", "answers": {"started": "2024-03-05"} """);
        await Post("cuts", """ "name": "interim" """);

        // This recalculates the body mass index of both unscheduled visits.
        await Post(
            "participants/007/corrections",
            """ "visit": "baseline", "instrument": "vitals", "reason": "Misread", "answers": {"height": 200} """
        );

        var amended = Protocol
            .Replace("id: exported", $"id: {study.Study}", StringComparison.Ordinal)
            .Replace("label: Height", "label: Standing height", StringComparison.Ordinal)
            .Replace(
                "{ id: smokes, type: boolean }",
                "{ id: smokes, type: boolean, retired: true }\n      - { id: pulse, type: integer }",
                StringComparison.Ordinal
            );
        await study.Post("amendments", new { reason = "The pulse is added", protocol = amended }).Ok();
        await Post("adoptions", """ "site": "padua", "version": 2, "from": "2026-02-02" """);
        await Post(
            "participants/P2/corrections",
            """ "visit": "baseline", "instrument": "vitals", "reason": "Now asked", "answers": {"pulse": 61, "weight": 70} """
        );
        return study;
    }
}
