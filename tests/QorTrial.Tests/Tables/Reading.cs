using System.Text;
using QorTrial.Application.Tables;
using QorTrial.Testing;

namespace QorTrial.Tests.Tables;

/// <summary>Reads a table in the year 2026, and gives its rows with spaces between, or else its first fault.</summary>
internal static class Reading
{
    /// <summary>One of the files that other programs wrote. The scripts beside them say what they hold.</summary>
    public static byte[] Saved(string name) =>
        File.ReadAllBytes(Repository.PathOf($"tests/QorTrial.Tests/Tables/Files/{name}"));

    public static string People(byte[] file, string option = "") =>
        Rows(file, option, ["id", "name", "pain"], (table, at) =>
            $"{table.Text(at[0])}|{table.Text(at[1])}|{table.Number(at[2])}"
        );

    /// <param name="cells">With bars between.</param>
    public static string Column<T>(string cells, Func<TableReader, int, T> read, string option = "") =>
        Column(Encoding.UTF8.GetBytes($"id\tx\n1\t{cells.Replace("|", "\n1\t")}"), "x", read, option);

    public static string Column<T>(byte[] file, string name, Func<TableReader, int, T> read, string option = "") =>
        Rows(file, option, [name], (table, at) => $"{read(table, at[0])}");

    public static string Rows(byte[] file, string option, string[] columns, Func<TableReader, int[], string> read)
    {
        var options = TableOptions
            .ParseForData(name =>
                option.StartsWith($"{name}=", StringComparison.Ordinal) ? option[(name.Length + 1)..] : null
            )
            .Value with
        {
            ThisYear = 2026,
        };
        using var table = new TableReader(new MemoryStream(file), options, TableLimits.Upload, columns);
        var at = Array.ConvertAll(columns, name => table.Require(name) ?? -1);
        List<string> rows = [];
        while (table.Faults.Count == 0 && table.Read())
        {
            rows.Add(read(table, at));
        }

        return table.Faults.Count > 0 ? table.Faults.Listed[0].ToString() : string.Join(' ', rows);
    }

    /// <summary>Reads every cell and label, and gives the faults and the bytes that this allocated.</summary>
    public static (TableFaults Faults, long Allocated) Whole(byte[] file)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        using var table = new TableReader(new MemoryStream(file), new(), TableLimits.Upload, "id");
        while (table.Read())
        {
            for (var column = 0; column < table.Header.Count; column++)
            {
                table.Shown(column);
            }
        }

        return (table.Faults, GC.GetAllocatedBytesForCurrentThread() - before);
    }
}
