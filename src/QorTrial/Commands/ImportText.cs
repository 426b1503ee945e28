using QorTrial.Application.Imports;
using QorTrial.Application.Storage;

namespace QorTrial.Commands;

/// <summary>An import's report, for a terminal.</summary>
internal static class ImportText
{
    private const int MostShown = 20;

    public static void WriteFaults(ImportReport report, string path, TextWriter error)
    {
        foreach (
            var line in report
                .Notices.Select(TableArguments.LineOf)
                .Concat(report.Faults.Select(fault => fault.ToString()))
        )
        {
            error.WriteLine(OneLine($"{path}: {line}"));
        }

        if (report.FaultCount > 0)
        {
            var unlisted = report.FaultCount - report.Faults.Count;
            error.WriteLine(
                $"Nothing was stored. Faults: {report.FaultCount:N0}{(unlisted > 0 ? $", of which {unlisted:N0} are not listed" : "")}."
            );
        }
    }

    public static void Write(ImportReport report, TextWriter output)
    {
        output.WriteLine(
            OneLine(
                $"{(report.Stored ? "Imported" : "Nothing was stored. This is a preview of")} {report.File}, "
                    + $"SHA-256 {report.Sha256}"
            )
        );
        output.WriteLine(
            $"Rows: {report.Rows:N0}. Created: {report.Created:N0}. Corrected: {report.Corrected:N0}. Unchanged: {report.Unchanged:N0}."
        );
        foreach (
            var (title, counts) in new[]
            {
                ("Events", report.Events),
                ("Deviations raised", report.Raised),
                ("Deviations retracted", report.Retracted),
            }.Where(list => list.Item2.Count > 0)
        )
        {
            output.WriteLine($"{title}: {string.Join(", ", counts.Select(count => $"{count.Key} {count.Value:N0}"))}.");
        }

        WriteFirst(
            "corrections",
            [
                .. report.Corrections.Select(value =>
                    $"row {value.Row}, {value.Participant}, {value.Column}: "
                    + $"{value.Old ?? "blank"} to {value.New ?? "blank"}"
                ),
            ],
            output
        );
        WriteFirst(
            "deviations",
            [
                .. report.Deviations.Select(deviation =>
                    $"row {deviation.Row}, {deviation.Participant}: {deviation.Kind.Name()} {deviation.Visit}".TrimEnd()
                ),
            ],
            output
        );
    }

    private static void WriteFirst(string what, List<string> lines, TextWriter output)
    {
        if (lines.Count > 0)
        {
            output.WriteLine(
                lines.Count > MostShown ? $"\nThe first {MostShown} {what} (--json has more):" : $"\nThe {what}:"
            );
            lines.Take(MostShown).ToList().ForEach(line => output.WriteLine(OneLine($"  {line}")));
        }
    }

    private static string OneLine(string text) =>
        string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter));
}
