using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using Npgsql;

namespace QorTrial.Benchmarks;

/// <summary>
/// What the server's own PostgreSQL can do at best: one row of 1 KB a transaction, from as many clients as the load
/// has.
/// </summary>
internal static partial class Pgbench
{
    public static async Task<double> InsertsASecondAsync(Bench bench, RunningServer server, int seconds)
    {
        await using var database = NpgsqlDataSource.Create(server.ConnectionString);
        await using var create = database.CreateCommand(
            "create table if not exists pgbench_rows (id bigserial primary key, body text not null); truncate pgbench_rows"
        );
        await create.ExecuteNonQueryAsync();

        var (script, output) = (Path.Combine(bench.Folder, "insert.sql"), Path.Combine(bench.Folder, "pgbench.txt"));
        await File.WriteAllTextAsync(script, "insert into pgbench_rows (body) values (repeat('x', 1024));\n");
        var to = new NpgsqlConnectionStringBuilder(server.ConnectionString);
        var start = new ProcessStartInfo(
            "pgbench",
            [
                "-n",
                "-c",
                $"{LoadStudy.Clients}",
                "-j",
                "2",
                "-T",
                $"{seconds}",
                "-f",
                script,
                "-h",
                to.Host!,
                "-p",
                $"{to.Port}",
                "-U",
                to.Username!,
                to.Database!,
            ]
        );
        start.Environment["PGPASSWORD"] = to.Password;
        await WholeProcess.RunAsync(start, output, "It comes with Debian's postgresql package.");
        return double.Parse(
            Rate().Match(await File.ReadAllTextAsync(output)).Groups[1].Value,
            CultureInfo.InvariantCulture
        );
    }

    [GeneratedRegex(@"tps = ([\d.]+)")]
    private static partial Regex Rate();
}
