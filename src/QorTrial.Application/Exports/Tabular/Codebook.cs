using QorTrial.Application.Exports.Source;
using QorTrial.Application.Storage;
using QorTrial.Domain.Forms;
using QorTrial.Domain.Instruments;
using QorTrial.Domain.Protocols;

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
        if (source.Randomisation is not null)
        {
            yield return
            [
                "Arms",
                !source.HasArms ? "Left out: the study is blind."
                : source.Selection.Scope.Present.IsBlind
                    ? "Included, though the study is blind. Keep this file from blinded staff."
                : "Included.",
            ];
        }

        yield return ["As of", Cell.Of(source.AsOf.Moment)];
        yield return ["Exported at", Cell.Of(source.CreatedAt)];
        yield return ["Exported by", source.Selection.Scope.Caller.Actor];
        yield return ["Exported with", $"{ExportSource.Product} {ExportSource.Release}"];
        foreach (var instrument in source.Forms.Values.Select(form => form.Newest))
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
    public static IEnumerable<Cell[]> Rows(
        ExportSource source,
        IReadOnlyList<Table> tables,
        IReadOnlyList<(string Sheet, FillingTable Table)> forms
    )
    {
        var hasReasons = tables
            .SelectMany(table => table.Columns)
            .Concat(forms.SelectMany(form => form.Table.Columns))
            .Any(column => column.IsReason);
        return tables
            .SelectMany(table =>
                table
                    .Columns.Where(column => column.Meaning is not null)
                    .SelectMany(column => OwnRowsOf(table.Name, null, column))
            )
            .Concat(
                source
                    .Forms.Values.SelectMany(form => form.Definitions)
                    .Where(definition => !definition.Instrument.IsForm)
                    .SelectMany(definition => RowsOf(source, definition))
            )
            .Concat(
                forms.SelectMany(form =>
                    form.Table.Columns.SelectMany(column => RowsOf(form.Sheet, form.Table.Form, column))
                )
            )
            .Concat(
                (hasReasons ? source.MissingReasons : []).Select(reason =>
                    new Cell[]
                    {
                        default,
                        default,
                        default,
                        default,
                        "A reason for a blank",
                        default,
                        default,
                        reason.Id,
                        reason.Text,
                    }
                )
            );
    }

    /// <summary>What the column of a field or of a form's item holds.</summary>
    /// <param name="flags">How its table spells a boolean.</param>
    public static string MeaningOf(Column column, string flags)
    {
        var (item, limits) = (column.Item!, column.Item!.Newest.Limits);
        static string Named(Option option) =>
            option.Label == option.Code ? option.Code : $"{option.Code} ({option.Label})";

        var kind = item.Type switch
        {
            _ when column.Box is { } box => $"1 if {Named(box)} is ticked, 0 if not, and blank if the item is",
            FieldType.Boolean => flags,
            FieldType.Choice => $"One of: {string.Join("; ", item.Options.Select(Named))}",
            FieldType.Date => item.IsPartial ? "A date, a year and month, or a year" : "A date",
            FieldType.Time => "A time of day at the site",
            FieldType.DateTime => "A date and time at the site",
            FieldType.Text or FieldType.Note => "Text",
            _ => (item.Type == FieldType.Integer ? "A whole number" : "A number")
                + (limits.Min is { } min ? $", at least {ExportText.Of(min)}" : "")
                + (limits.Max is { } max ? $", at most {ExportText.Of(max)}" : "")
                + (item.Unit is null ? "" : $" ({item.Unit})"),
        };
        return (item.Newest.Label == item.Id ? "" : $"{item.Newest.Label}. ")
            + kind
            + (item.Newest.Formula is { } formula ? $". Calculated as {formula.Text}" : "")
            + (item.Newest.IsRetired ? ". Retired" : "");
    }

    /// <summary>A column that needs no more than its meaning has one row, and one for each of its codes.</summary>
    private static IEnumerable<Cell[]> OwnRowsOf(string sheet, string? form, Column column) =>
        column
            .Options.Select(option =>
                new Cell[] { sheet, column.Name, form, default, default, default, default, option.Code, option.Label }
            )
            .Prepend([sheet, column.Name, form, default, column.Meaning]);

    /// <summary>A form's item has a row for each label that it has had, and then one for each option.</summary>
    private static IEnumerable<Cell[]> RowsOf(string sheet, ExportedForm form, Column column)
    {
        if (column is not { IsReason: false, Item: { } item })
        {
            foreach (var row in OwnRowsOf(sheet, form.Id, column))
            {
                yield return row;
            }

            yield break;
        }

        var meaning = MeaningOf(column, "1 for yes, 0 for no");
        foreach (var label in item.Versions.GroupBy(at => at.Item.Label, at => at.Version))
        {
            var versions = string.Join(", ", label.Reverse());
            yield return [sheet, column.Name, form.Id, versions, meaning, default, label.Key];
            if (item.IsScore)
            {
                yield return ["Scores", item.Id, form.Id, versions, meaning, default, label.Key];
            }
        }

        foreach (var option in column.Box is { } box ? [box] : item.Options)
        {
            yield return [sheet, column.Name, form.Id, default, default, default, default, option.Code, option.Label];
        }
    }

    private static IEnumerable<Cell[]> RowsOf(ExportSource source, ExportedForm.Definition definition)
    {
        var (instrument, versions) = (definition.Instrument, string.Join(", ", definition.Versions));
        foreach (var item in instrument.Items)
        {
            var label = !item.IsNumber ? item.Label : $"{item.Label}: {Range(item.Min, item.Max)}";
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
                var codes = !item.IsNumber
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
