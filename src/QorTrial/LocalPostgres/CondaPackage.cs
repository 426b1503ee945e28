using System.Diagnostics;

namespace QorTrial.LocalPostgres;

/// <summary>conda-forge's newest build of one major version of PostgreSQL, fetched by the user's micromamba.</summary>
/// <param name="Micromamba">The program's path; null when the user has none.</param>
internal sealed record CondaPackage(string? Micromamba, int Major, string Folder)
    : Package($"postgresql={Major}", Major, Folder)
{
    public override string Client => "micromamba";

    public override bool IsAvailable => Micromamba is not null || IsCached;

    /// <summary>One for each version that a data folder may need, the newest first.</summary>
    /// <param name="path">The folders of the PATH.</param>
    public static IEnumerable<CondaPackage> ForThisMachine(IEnumerable<string> path)
    {
        var micromamba = path.Select(folder => Path.Combine(folder, "micromamba")).FirstOrDefault(File.Exists);
        for (var major = NewestMajor; major >= BinarySearch.OldestMajor; major--)
        {
            yield return new CondaPackage(micromamba, major, CacheFolder($"{major}-conda-forge"));
        }
    }

    protected override async Task<string> FetchAsync(string draft, CancellationToken cancellation)
    {
        var prefix = Path.Combine(draft, "prefix");

        // The user's configuration is still read, since it may name a proxy or a mirror. Not --quiet, which also hides
        // the reason for a failure.
        var create = new ProcessStartInfo(
            Micromamba!,
            [
                "create",
                "--yes",
                "--log-level=error",
                "--override-channels",
                "--channel=conda-forge",
                $"--root-prefix={Path.Combine(draft, "root")}",
                $"--prefix={prefix}",
                // Installing writes the prefix's path into the programs, so it must be the path after the move.
                $"--relocate-prefix={Folder}",
                // A symbolic link to a download would break when the draft is discarded.
                "--no-always-softlink",
                Source,
            ]
        );

        // Installed files are hard links to the downloads. In the user's own package cache, our change of their
        // permissions would reach the user's other environments.
        create.Environment["CONDA_PKGS_DIRS"] = Path.Combine(draft, "downloads");

        var result = await Command.RunAsync(create, "", cancellation);
        return result.Succeeded ? prefix : throw new IOException($"exit code {result.ExitCode}. {result.Errors}");
    }
}
