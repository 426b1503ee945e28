using System.IO.Compression;
using System.Text.Json.Nodes;
using Microsoft.VisualBasic.FileIO;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Imports;

/// <summary>A study with an item of every type, and a CSV reader that shares no code with the import's.</summary>
internal static class FormFiles
{
    public const string Protocol = """
        id: crf
        title: Forms
        sites: [{ id: rome, timeZone: Europe/Rome }]
        missingCodes: ["-1"]
        missingReasons:
          - { id: device, text: The device failed, codes: [DEV, "-99"] }
        fields:
          born: { type: date, identifying: true, max: today }
          age: { type: integer, formula: "rounddown(datediff([born], 'today', 'y'))" }
          wakes: { type: time }
          sex: { type: choice, options: [{ code: F, label: Female }, { code: M, label: Male }] }
          births: { type: choices, options: [natural, caesarean], showIf: "[sex] = 'F'" }
        instruments:
          mood:
            title: Mood
            items: [{ id: q1, codes: 0..3 }, { id: q2, codes: 0..3 }]
            scales: [{ id: total, better: lower, sum: [q1, q2] }]
        forms:
          exam:
            title: Examination
            items:
              - { id: weight, type: number, min: 1, max: 400 }
              - { id: height, type: integer }
              - { id: bmi, type: number, formula: "round([weight] / ([height] / 100) ^ 2, 1)" }
              - { id: smokes, type: boolean }
              - { id: kinds, type: choices, options: [pipe, cigar], showIf: "[smokes] = 1" }
              - id: ward
                type: choice
                options: [{ code: "01", label: North }, { code: "1.50", label: South }, { code: X, label: Old, retired: true }]
              - id: signs
                type: choices
                options: [{ code: "1", label: "Pain, mild" }, { code: "5", label: Fever }, { code: "-2", label: Rash }]
              - { id: site, type: text }
              - { id: note, type: note }
              - { id: since, type: date, partial: true }
              - { id: at, type: time }
              - { id: drawn, type: datetime }
          contact:
            title: Contact
            items:
              - { id: phone, type: text, format: phone, identifying: true }
              - { id: moved, type: date, max: today, identifying: true }
              - { id: calls, type: integer }
          drugs:
            title: Medicines
            log: true
            items:
              - { id: drug, type: text }
              - { id: dose, type: number }
              - { id: so_far, type: number, formula: "sum([dose], [so_far][previous-instance])" }
        visits:
          - { id: baseline, anchor: enrollment, day: 0, window: { late: 90 }, instruments: [mood], forms: [exam, contact] }
          - { id: extra, unscheduled: true, forms: [exam, contact] }
        """;

    public const string People = "id,screenedOn,consentedOn,enrolledOn\nA,2026-02-01,2026-02-01,2026-02-01";

    public static Task<Reply> ImportForm(this StudyApi study, string form, object file, string query = "") =>
        study.ImportForms(file, $"instrument={form}&{query}");

    public static string Notices(this JsonNode report) => string.Join('\n', report["notices"].AsArray());

    public static List<Dictionary<string, string>> RowsOf(string csv)
    {
        using var parser = new TextFieldParser(new StringReader(csv)) { Delimiters = [","] };
        var (header, rows) = (parser.ReadFields(), new List<Dictionary<string, string>>());
        while (parser.ReadFields() is { } row)
        {
            rows.Add(header.Zip(row).ToDictionary());
        }

        return rows;
    }

    /// <summary>The text of each file in <c>forms.zip</c>, by its name without the ending.</summary>
    public static async Task<Dictionary<string, string>> FormFilesAsync(this StudyApi study)
    {
        using var archive = new ZipArchive(new MemoryStream((await study.Get("exports/forms.zip")).Bytes));
        return archive.Entries.ToDictionary(
            entry => Path.GetFileNameWithoutExtension(entry.Name),
            entry =>
            {
                using var text = new StreamReader(entry.Open());
                return text.ReadToEnd();
            }
        );
    }

    /// <summary>
    /// These columns of each exported row of a form, with bars between. "missing" gives all of its reasons.
    /// </summary>
    public static async Task<string[]> ExportedAsync(this StudyApi study, string form, params string[] columns) =>
        [
            .. RowsOf((await study.FormFilesAsync())[form])
                .Select(row =>
                    string.Join('|', columns.Select(name => name == "missing" ? ReasonsIn(row) : row[name]))
                ),
        ];

    private static string ReasonsIn(Dictionary<string, string> row) =>
        string.Join(
            "; ",
            row.Where(cell => cell.Key.EndsWith("_missing", StringComparison.Ordinal) && cell.Value != "")
                .Select(cell => $"{cell.Key.Replace("_missing", "")}={cell.Value}")
        );
}
