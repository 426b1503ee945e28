using System.Text.RegularExpressions;
using NodaTime;
using QorTrial.Application.Exports.Source;
using QorTrial.Domain;
using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;
using Cell = QorTrial.Application.Exports.Source.Cell;

namespace QorTrial.Application.Exports.Tabular;

/// <summary>Cells are typed, so a text needs no guard against being run as a formula.</summary>
internal sealed partial class WorkbookExport(Spreadsheet book, ExportOutput output, int rowsPerSheet = 1_048_575)
{
    private const int LongestText = 32_767;

    /// <summary>Spreadsheets disagree about the days before it.</summary>
    private static readonly LocalDate FirstSafeDate = new(1900, 3, 1);

    private readonly StyleId bold = book.AddStyle(new Style { Font = { Bold = true } });

    public static async Task WriteAsync(ExportSource source, ExportOutput output)
    {
        var options = new SpreadCheetahOptions
        {
            DefaultDateTimeFormat = NumberFormat.Custom("yyyy-mm-dd"),
            PreserveStringWhitespace = true,
            WriteCellReferenceAttributes = true,
        };
        await using var book = await Spreadsheet.CreateNewAsync(output, options);
        var sheets = new WorkbookExport(book, output);
        Table[] tables =
        [
            ParticipantTable.Of(source),
            FormTables.Answers(source),
            FormTables.Scores(source),
            DeviationTable.Of(source),
        ];
        await sheets.AddAsync("About", ["Study", source.Study.Id], Codebook.About(source).ToAsyncEnumerable());
        foreach (var table in tables)
        {
            await sheets.AddAsync(
                table.Name,
                [.. table.Columns.Select(column => column.Name)],
                table.RowsAsync(source)
            );
        }

        await sheets.AddAsync("Codebook", Codebook.Columns, Codebook.Rows(source, tables).ToAsyncEnumerable());
        await book.FinishAsync();
    }

    /// <summary>A table that is too long for one sheet goes on in "Answers 2".</summary>
    public async Task AddAsync(string name, string[] header, IAsyncEnumerable<Cell[]> rows)
    {
        await StartAsync(name, header);
        var written = 0L;
        await foreach (var row in rows)
        {
            if (written > 0 && written % rowsPerSheet == 0)
            {
                await StartAsync($"{name} {(written / rowsPerSheet) + 1}", header);
            }

            await book.AddRowAsync(Array.ConvertAll(row, Typed));
            await output.SendIfFullAsync();
            written++;
        }
    }

    private static DataCell Typed(Cell cell) =>
        cell switch
        {
            { Number: { } number } => new DataCell(number),
            { Date: { } date } => date < FirstSafeDate
                ? new DataCell(date.Iso())
                : new DataCell(date.ToDateTimeUnspecified()),
            { Text: { Length: > 0 } text } => new DataCell(
                Escaped().Replace(text[..Math.Min(text.Length, LongestText)], found => $"_x{(int)found.Value[0]:X4}_")
            ),
            _ => new DataCell((string?)null),
        };

    /// <summary>
    /// What a workbook spells as <c>_x000B_</c>: what XML cannot hold or would change, and the start of a text that
    /// looks spelt so already.
    /// </summary>
    [GeneratedRegex(ExportText.NotXml + @"|\r|_(?=x[0-9A-Fa-f]{4}_)")]
    private static partial Regex Escaped();

    private async Task StartAsync(string name, string[] header)
    {
        var options = new WorksheetOptions { FrozenRows = 1 };
        foreach (var (index, title) in header.Index())
        {
            options.Column(index + 1).Width =
                title is "meaning" or "question" or "option" ? 45
                : title.Length <= 3 && index > 0 ? 7
                : Math.Max(title.Length + 2, 21);
        }

        await book.StartWorksheetAsync(name, options);
        await book.AddHeaderRowAsync(header, bold);
    }
}
