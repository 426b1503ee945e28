using System.Text;
using QorTrial.Application.Exports.Source;
using QorTrial.Application.Tables;
using QorTrial.Domain;

namespace QorTrial.Application.Exports.Tabular;

internal static class CsvExport
{
    public static Func<ExportSource, ExportOutput, Task> Of(Func<ExportSource, Task<Table>> tableOf) =>
        async (source, output) =>
        {
            var table = await tableOf(source);
            await WriteAsync(
                table.Columns.Select(column => column.Name),
                table.RowsAsync(source),
                output,
                source,
                output
            );
        };

    public static Func<ExportSource, ExportOutput, Task> Of(Func<ExportSource, Table> tableOf) =>
        Of(source => Task.FromResult(tableOf(source)));

    /// <param name="file"><paramref name="output"/> itself, or an entry of an archive that is written to it.</param>
    public static async Task WriteAsync(
        IEnumerable<string> header,
        IAsyncEnumerable<Cell[]> rows,
        Stream file,
        ExportSource source,
        ExportOutput output
    )
    {
        using var text = new StreamWriter(file, new UTF8Encoding(source.IsForExcel), leaveOpen: true);
        var csv = new CsvWriter(text);
        csv.Row(header);
        await foreach (var row in rows)
        {
            foreach (var cell in row)
            {
                if (cell.Number is { } number)
                {
                    csv.Number(number);
                }
                else if (cell.IsCode)
                {
                    csv.Code(cell.Text);
                }
                else
                {
                    csv.Text(cell.Text ?? cell.Date?.Iso());
                }
            }

            csv.EndRow();
            await output.SendIfFullAsync();
        }
    }
}
