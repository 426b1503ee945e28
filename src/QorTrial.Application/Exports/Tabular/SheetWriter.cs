using System.Text.RegularExpressions;
using NodaTime;
using QorTrial.Application.Exports.Source;
using QorTrial.Domain;
using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;
using Cell = QorTrial.Application.Exports.Source.Cell;

namespace QorTrial.Application.Exports.Tabular;

/// <summary>
/// Writes tables as sheets within Excel's limits, and loses nothing to them. Cells are typed, so a text needs no guard
/// against being run as a formula.
/// </summary>
/// <param name="waiting">Holds the ends of the texts that are too long for a cell.</param>
internal sealed partial class SheetWriter(
    Spreadsheet book,
    ExportOutput output,
    RowSpool waiting,
    int rowsPerSheet = 1_048_575,
    int columnsPerSheet = 16_384
)
{
    /// <summary>No form's id has a space, so this names no form's sheet or rows.</summary>
    private const string LongTexts = "Long texts";
    private const int LongestText = 32_767;
    private const int LongestName = 31;
    private const int WidestColumn = 60;

    /// <summary>As many first columns as any table needs to say whose row it is, and of which form.</summary>
    private const int KeyColumns = 5;

    /// <summary>Spreadsheets disagree about the days before it.</summary>
    private static readonly LocalDate FirstSafeDate = new(1900, 3, 1);

    private readonly StyleId bold = book.AddStyle(new Style { Font = { Bold = true } });

    /// <summary>Its names leave room for the number of a sheet in which a table goes on.</summary>
    public static FreeNames NewNames()
    {
        // Excel keeps this name for itself.
        var names = new FreeNames(LongestName - " 999".Length);
        names.Take("History");
        return names;
    }

    /// <summary>
    /// A table that is too long or too wide for one sheet goes on in "Answers 2". One that is too wide repeats its
    /// first columns there, and its rows are read again.
    /// </summary>
    public async Task AddAsync(string name, string[] header, Func<IAsyncEnumerable<Cell[]>> rows)
    {
        var (sheets, sheet, width) = (0, name, columnsPerSheet - KeyColumns);
        for (var from = KeyColumns; from == KeyColumns || from < header.Length; from += width)
        {
            T[] PartOf<T>(T[] row) =>
                header.Length <= columnsPerSheet ? row : [.. row.Take(KeyColumns), .. row.Skip(from).Take(width)];
            Task NextSheetAsync() => StartAsync(sheet = ++sheets == 1 ? name : $"{name} {sheets}", PartOf(header));

            await NextSheetAsync();
            var written = 0;
            await foreach (var row in rows())
            {
                if (written == rowsPerSheet)
                {
                    await NextSheetAsync();
                    written = 0;
                }

                var (cells, number) = (PartOf(row), ++written + 1);
                await book.AddRowAsync(
                    cells.Select((cell, column) => Typed(Fitted(cell, sheet, column, number))).ToArray()
                );
                await output.SendIfFullAsync();
            }
        }
    }

    /// <summary>Call it last. It adds a sheet only if a text was too long for its cell.</summary>
    public Task AddLongTextsAsync() =>
        waiting.Has(LongTexts)
            ? AddAsync(LongTexts, ["sheet", "cell", "part", "text"], () =>
                waiting.RowsOf(LongTexts).ToAsyncEnumerable()
            )
            : Task.CompletedTask;

    private static DataCell Typed(Cell cell) =>
        cell switch
        {
            { Number: { } number } => new DataCell(number),
            { Date: { } date } => date < FirstSafeDate
                ? new DataCell(date.Iso())
                : new DataCell(date.ToDateTimeUnspecified()),
            { Text: { Length: > 0 } text } => new DataCell(
                Escaped().Replace(text, found => $"_x{(int)found.Value[0]:X4}_")
            ),
            _ => new DataCell((string?)null),
        };

    /// <summary>As much as a cell holds, without splitting a surrogate pair.</summary>
    private static string StartOf(string text) =>
        text.Length <= LongestText
            ? text
            : text[..(char.IsHighSurrogate(text[LongestText - 1]) ? LongestText - 1 : LongestText)];

    /// <summary>
    /// What a workbook spells as <c>_x000B_</c>: what XML cannot hold or would change, and the start of a text that
    /// looks spelt so already.
    /// </summary>
    [GeneratedRegex(ExportText.NotXml + @"|\r|_(?=x[0-9A-Fa-f]{4}_)")]
    private static partial Regex Escaped();

    private Cell Fitted(Cell cell, string sheet, int column, int row)
    {
        if (cell.Text is not { Length: > LongestText } text)
        {
            return cell;
        }

        var (first, place) = (StartOf(text), $"{SpreadsheetUtility.GetColumnName(column + 1)}{row}");
        for (var (part, done) = (2, first.Length); done < text.Length; part++)
        {
            var next = StartOf(text[done..]);
            waiting.Add(LongTexts, [sheet, place, Cell.Count(part), next]);
            done += next.Length;
        }

        return first;
    }

    private async Task StartAsync(string name, string[] header)
    {
        var options = new WorksheetOptions { FrozenRows = 1 };
        foreach (var (index, title) in header.Index())
        {
            options.Column(index + 1).Width =
                title is "meaning" or "question" or "option" ? 45
                : title.Length <= 3 && index > 0 ? 7
                : Math.Clamp(title.Length + 2, 21, WidestColumn);
        }

        await book.StartWorksheetAsync(name, options);
        await book.AddHeaderRowAsync(header, bold);
    }
}
