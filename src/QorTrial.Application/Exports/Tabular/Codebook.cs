using QorTrial.Application.Exports.Source;
using QorTrial.Application.Storage;
using QorTrial.Domain.Instruments;

namespace QorTrial.Application.Exports.Tabular;

/// <summary>The sheets that explain a workbook.</summary>
internal static class Codebook
{
    public static readonly string[] Columns =
    [
        "sheet",
        "column",
        "instrument",
        "protocolVersions",
        "meaning",
        "language",
        "question",
        "code",
        "option",
        "value",
    ];

    public static IEnumerable<Cell[]> About(ExportSource source)
    {
        if (source.IsSynthetic)
        {
            yield return ["Notice", ExportSource.SyntheticNotice];
        }

        yield return ["Title", source.Study.Latest.Title];
        yield return ["Protocol version", Cell.Count(source.Study.Versions.Count)];
        yield return ["Sites", string.Join(", ", source.Selection.Sites)];
        yield return ["As of", Cell.Of(source.AsOf.Moment)];
        yield return ["Exported at", Cell.Of(source.CreatedAt)];
        yield return ["Exported by", source.Selection.Scope.Caller.Actor];
        yield return ["Exported with", $"{ExportSource.Product} {ExportSource.Release}"];
        foreach (var instrument in source.Instruments.Select(versions => versions.First()))
        {
            yield return
            [
                instrument.Id,
                string.Join(
                    " ",
                    new[]
                    {
                        $"{instrument.Title}.",
                        instrument.Citation,
                        instrument.Licence,
                        instrument.Notice,
                    }.OfType<string>()
                ),
            ];
        }
    }

    /// <summary>A row for each column; under an item, one for each of its codes in each language.</summary>
    public static IEnumerable<Cell[]> Rows(ExportSource source, IEnumerable<Table> tables) =>
        tables
            .SelectMany(
                table => table.Columns.Where(column => column.Meaning is not null),
                (table, column) => new Cell[] { table.Name, column.Name, default, default, column.Meaning }
            )
            .Concat(
                source.Instruments.SelectMany(versions => versions).SelectMany(instrument => RowsOf(source, instrument))
            );

    private static IEnumerable<Cell[]> RowsOf(ExportSource source, Instrument instrument)
    {
        var versions = string.Join(
            ", ",
            source
                .Study.Versions.Index()
                .Where(version =>
                    version.Item.Instruments.GetValueOrDefault(instrument.Id)?.Digest == instrument.Digest
                )
                .Select(version => version.Index + 1)
        );
        foreach (var item in instrument.Items)
        {
            var label = item.Codes.Count > 0 ? item.Label : $"{item.Label}: {Range(item.Min, item.Max)}";
            foreach (var text in source.TextsOf(instrument, item).DefaultIfEmpty())
            {
                Cell[] heading =
                [
                    "Answers",
                    item.Id,
                    instrument.Id,
                    versions,
                    label,
                    text?.Language,
                    text?.Words.Question,
                ];
                var codes =
                    item.Codes.Count > 0
                        ? item.Codes.Select(code => (decimal)code)
                        : text?.Words.Options.Select(option => option.Code) ?? [];
                foreach (
                    var row in codes
                        .Select(code =>
                            (Cell[])[.. heading, new(null, code, null), text?.Option(code), ValueOf(item, code)]
                        )
                        .DefaultIfEmpty(heading)
                )
                {
                    yield return row;
                }
            }
        }

        foreach (var scale in instrument.Scales)
        {
            var better = scale.Better == Direction.Neither ? "" : $", {scale.Better.Name()} is better";
            yield return
            [
                "Scores",
                scale.Id,
                instrument.Id,
                versions,
                $"{scale.Label}: {Range(scale.Min, scale.Max)}{better}. Items: {string.Join(" ", scale.Items)}",
            ];
        }
    }

    private static Cell ValueOf(Item item, decimal code) =>
        item.ValueOf(code) is { } value ? new(null, value, null) : new("not applicable", null, null);

    private static string Range(decimal min, decimal max) => $"{ExportText.Of(min)} to {ExportText.Of(max)}";
}
