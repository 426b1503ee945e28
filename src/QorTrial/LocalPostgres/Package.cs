using System.Runtime.InteropServices;

namespace QorTrial.LocalPostgres;

/// <summary>A build of PostgreSQL that one of the user's package clients fetches once, into QorTrial's cache.</summary>
/// <param name="Source">What the client is asked for.</param>
/// <param name="Folder">Where it is kept. It gets this name only when complete.</param>
internal abstract record Package(string Source, int Major, string Folder)
{
    /// <summary>The version that is fetched for a new data folder.</summary>
    public const int NewestMajor = 18;

    /// <summary>The program that fetches it, as messages name it.</summary>
    public abstract string Client { get; }

    public bool IsCached => Directory.Exists(Folder);

    /// <summary>False when there is no point in trying it.</summary>
    public virtual bool IsAvailable => true;

    protected static string Platform =>
        $"{(OperatingSystem.IsMacOS() ? "darwin" : "linux")}-{RuntimeInformation.ProcessArchitecture.ToString().ToLowerInvariant()}";

    /// <exception cref="IOException">It could not be fetched, or does not run here.</exception>
    public async Task<Binaries> GetAsync(Account account, TextWriter progress, CancellationToken cancellation)
    {
        var bin = Path.Combine(Folder, "bin");
        if (!IsCached)
        {
            await progress.WriteLineAsync($"Fetching {Source} with {Client}, once.");
            await InstallAsync(cancellation);
        }

        return await Binaries.ProbeAsync(bin, account, cancellation)
            ?? throw new IOException(
                $"the programs in {bin} do not run on this system. If they are damaged, delete {Folder}."
            );
    }

    protected static string CacheFolder(string version) =>
        Path.GetFullPath(Path.Combine(Cache(), "qortrial", $"postgres-{version}-{Platform}"));

    /// <summary>Works in an empty draft, and returns the folder in it that is to become <see cref="Folder"/>.</summary>
    protected abstract Task<string> FetchAsync(string draft, CancellationToken cancellation);

    // Root's home is closed to the account that runs the programs.
    private static string Cache() =>
        Environment.IsPrivilegedProcess ? (OperatingSystem.IsMacOS() ? "/Library/Caches" : "/var/cache")
        : Environment.GetEnvironmentVariable("XDG_CACHE_HOME") is ['/', ..] cache ? cache
        : Path.Combine(
            Environment.GetFolderPath(
                Environment.SpecialFolder.UserProfile,
                Environment.SpecialFolderOption.DoNotVerify
            ),
            ".cache"
        );

    private async Task InstallAsync(CancellationToken cancellation)
    {
        var draft = $"{Folder}.new-{PrivateFiles.RandomName()}";
        PrivateFiles.CreateFolder(draft);
        try
        {
            var fetched = await FetchAsync(draft, cancellation);
            (await Command.RunAsync(["chmod", "-R", "a+rX,go-w", fetched], cancellation)).OutputOrThrow();
            (await Command.RunAsync(["chmod", "a+x", Path.GetDirectoryName(Folder)!], cancellation)).OutputOrThrow();
            Directory.Move(fetched, Folder);
        }
        catch (IOException) when (IsCached)
        {
            // Another server fetched it meanwhile.
        }
        finally
        {
            PrivateFiles.Discard(draft);
        }
    }
}
