using System.Globalization;
using System.Text.RegularExpressions;

namespace QorTrial.LocalPostgres;

/// <summary>A folder of PostgreSQL's server programs that has been seen to run.</summary>
internal sealed partial record Binaries(string Folder, int Major)
{
    public string Postgres => Path.Combine(Folder, "postgres");

    public string InitDb => Path.Combine(Folder, "initdb");

    /// <summary>Null when the programs are absent, or the account cannot run them.</summary>
    public static async Task<Binaries?> ProbeAsync(string folder, Account account, CancellationToken cancellation)
    {
        var binaries = new Binaries(folder, 0);
        if (!File.Exists(binaries.Postgres) || !File.Exists(binaries.InitDb))
        {
            return null;
        }

        var result = await Command.RunAsync(account.Prepare([binaries.Postgres, "--version"]), "", cancellation);
        return Version().Match(result.Output) is { Success: true } version
            ? binaries with
            {
                Major = int.Parse(version.Groups[1].Value, CultureInfo.InvariantCulture),
            }
            : null;
    }

    [GeneratedRegex(@"\(PostgreSQL\) ([0-9]{1,3})")]
    private static partial Regex Version();
}
