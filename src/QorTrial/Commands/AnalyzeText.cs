using QorTrial.Application.Reports.ValidationStudy;

namespace QorTrial.Commands;

/// <summary>An analysis as aligned tables, for a terminal.</summary>
internal static class AnalyzeText
{
    public static string Of(InstrumentOutline instrument, VisitAnalysis analysis)
    {
        var tables = new VisitTables(instrument, analysis);
        ManuscriptTable[] all =
        [
            VisitTables.Scores("Scores", instrument, [(null, analysis.Scales)]),
            .. instrument.Scales.Count > 1 ? [tables.Correlations()] : Array.Empty<ManuscriptTable>(),
            tables.Reliability(),
            tables.Items(),
            tables.Loadings(),
            tables.Eigenvalues(),
        ];
        return string.Join(
            '\n',
            [
                $"{instrument.Title}. Forms: {analysis.Forms}, of which complete: {analysis.Structure.N}.",
                .. all.SelectMany(Lines),
            ]
        );
    }

    private static IEnumerable<string> Lines(ManuscriptTable table)
    {
        List<IReadOnlyList<string>> rows =
            table.Rows.Count == 0
                ? []
                : [table.Columns, .. table.Rows.Select(row => (string[])[row.Label, .. row.Cells])];
        int[] widths =
        [
            .. table.Columns.Select(
                (_, column) => rows.Where(row => row.Count > 1).Select(row => row[column].Length).DefaultIfEmpty().Max()
            ),
        ];
        return
        [
            "",
            table.Title,
            new('-', table.Title.Length),
            .. rows.Select(row =>
                string.Join(
                        "  ",
                        row.Select(
                            (cell, column) => column == 0 ? cell.PadRight(widths[0]) : cell.PadLeft(widths[column])
                        )
                    )
                    .TrimEnd()
            ),
            .. table.Notes,
        ];
    }
}
