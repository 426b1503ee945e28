using System.Text;
using QorTrial.Application.Exports.Source;
using QorTrial.Application.Tables;
using QorTrial.Domain;

namespace QorTrial.Application.Exports.Tabular;

internal static class CsvExport
{
    public static Func<ExportSource, ExportOutput, Task> Of(Func<ExportSource, Table> tableOf) =>
        async (source, output) =>
        {
            await using var text = new StreamWriter(output, new UTF8Encoding(false), leaveOpen: true);
            var (table, csv) = (tableOf(source), new CsvWriter(text));
            csv.Row(table.Columns.Select(column => column.Name));
            await foreach (var row in table.RowsAsync(source))
            {
                foreach (var cell in row)
                {
                    if (cell.Number is { } number)
                    {
                        csv.Number(number);
                    }
                    else
                    {
                        csv.Text(cell.Text ?? cell.Date?.Iso());
                    }
                }

                csv.EndRow();
                await output.SendIfFullAsync();
            }
        };
}
