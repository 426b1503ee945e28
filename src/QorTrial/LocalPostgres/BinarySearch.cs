namespace QorTrial.LocalPostgres;

/// <summary>Finds PostgreSQL: on the machine, then in a package; failing both, says how to install it.</summary>
/// <param name="Packages">In order of preference.</param>
internal sealed record BinarySearch(IReadOnlyList<string> MachineFolders, IReadOnlyList<Package> Packages)
{
    public const int OldestMajor = 15;

    // Where packages keep their versions side by side, off the PATH.
    private static readonly (string Parent, string Pattern)[] Installations =
    [
        ("/usr/lib/postgresql", "*"),
        ("/usr", "pgsql-*"),
        ("/usr/lib", "postgresql?*"),
        ("/usr/local", "pgsql*"),
        ("/opt/homebrew/opt", "postgresql*"),
        ("/usr/local/opt", "postgresql*"),
        ("/Applications/Postgres.app/Contents/Versions", "*"),
    ];

    public static BinarySearch OnThisMachine()
    {
        var path = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(':').Where(Path.IsPathRooted).ToList();
        return new(
            [
                .. path,
                .. Installations
                    .SelectMany(place => Subfolders(place.Parent, place.Pattern))
                    .Select(home => Path.Combine(home, "bin")),
                .. Subfolders("/usr/libexec", "postgresql*"),
            ],
            [.. CondaPackage.ForThisMachine(path), .. NpmPackage.ForThisMachine()]
        );
    }

    /// <param name="major">The version of an existing cluster; null takes the newest on the machine.</param>
    public async Task<Binaries> FindAsync(
        int? major,
        Account account,
        TextWriter progress,
        CancellationToken cancellation
    )
    {
        var probes = await Task.WhenAll(
            MachineFolders.Distinct().Select(folder => Binaries.ProbeAsync(folder, account, cancellation))
        );
        var installed = probes.OfType<Binaries>().ToList();
        if (
            installed
                .Where(found => major is null ? found.Major >= OldestMajor : found.Major == major)
                .MaxBy(found => found.Major) is
            { } best
        )
        {
            return best;
        }

        // Any copy in the cache comes before a download.
        var packages = Packages
            .Where(package => package.IsAvailable)
            .Where(package => package.Major == (major ?? Package.NewestMajor) || (major is null && package.IsCached))
            .OrderByDescending(package => package.IsCached)
            .ToList();
        var fetching = "";
        foreach (var package in packages)
        {
            try
            {
                return await package.GetAsync(account, progress, cancellation);
            }
            catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
            {
                var reason = $"Fetching PostgreSQL with {package.Client} failed: {failure.Message}\n";
                fetching += reason;

                // If the next package serves, the refusal below is never shown.
                if (package != packages[^1])
                {
                    await progress.WriteLineAsync(reason.TrimEnd());
                }
            }
        }

        var need = major is null
            ? $"QorTrial needs PostgreSQL {OldestMajor} or later"
            : $"The data folder was made by PostgreSQL {major} and opens only with that version";
        var present =
            installed.Count == 0
                ? "none"
                : "only " + string.Join(" and ", installed.Select(found => found.Major).Distinct().Order());
        throw new LocalPostgresException(
            $"{need}; this machine has {present}.\n{fetching}"
                + $"Install it with:\n  {InstallCommand.ForThisMachine(major)}\nOr name a running PostgreSQL with --db."
        );
    }

    private static string[] Subfolders(string parent, string pattern) =>
        Directory.Exists(parent) ? Directory.GetDirectories(parent, pattern, new EnumerationOptions()) : [];
}
