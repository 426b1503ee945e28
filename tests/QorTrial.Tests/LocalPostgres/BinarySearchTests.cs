using System.Security.Cryptography;
using QorTrial.LocalPostgres;
using static QorTrial.Tests.LocalPostgres.Scratch;

namespace QorTrial.Tests.LocalPostgres;

/// <summary>
/// The programs here only tell their version, npm is given an archive on disk, and a script stands in for micromamba,
/// so nothing is downloaded.
/// </summary>
public sealed class BinarySearchTests : IDisposable
{
    private static readonly Account Ourselves = new(null, 0);

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(null, 17)]
    [InlineData(15, 15)]
    public async Task A_new_folder_gets_the_newest_version_and_an_existing_one_its_own(int? existing, int expected)
    {
        var search = new BinarySearch(
            [await ProgramsAsync("a", "15.2"), await ProgramsAsync("b", "17.1"), scratch["absent"]],
            []
        );
        Assert.Equal(expected, (await search.FindAsync(existing, Ourselves, TextWriter.Null, default)).Major);
    }

    [Fact]
    public async Task With_only_an_old_version_the_refusal_gives_the_install_command()
    {
        var refusal = await NotFoundAsync(new BinarySearch([await ProgramsAsync("old", "14.9")], []));
        Assert.Contains("needs PostgreSQL 15 or later; this machine has only 14", refusal);
        Assert.Contains(InstallCommand.ForThisMachine(null), refusal);
    }

    [Fact]
    public async Task The_package_is_fetched_once_and_its_links_are_made()
    {
        var package = await PackageAsync();
        var search = new BinarySearch([], [package]);

        var fetched = await search.FindAsync(null, Ourselves, TextWriter.Null, default);
        File.Delete(package.Source);

        Assert.Equal(new Binaries(Path.Combine(package.Folder, "bin"), 18), fetched);
        Assert.Equal("postgres", new FileInfo(Path.Combine(fetched.Folder, "link")).LinkTarget);
        Assert.Equal(fetched, await search.FindAsync(18, Ourselves, TextWriter.Null, default));
    }

    [Fact]
    public async Task A_package_with_another_hash_is_discarded()
    {
        Assert.Contains(
            "not the pinned AAAA",
            await NotFoundAsync(new BinarySearch([], [await PackageAsync() with { Sha512 = "AAAA" }]))
        );
        Assert.Empty(Directory.GetFileSystemEntries(scratch["cache"]));
    }

    [Theory]
    [InlineData(null, 18)]
    [InlineData(16, 16)]
    public async Task Conda_forge_comes_before_npm_and_gives_a_folder_its_own_version(int? existing, int expected)
    {
        var micromamba = await MicromambaAsync();
        var search = new BinarySearch([], [Conda(micromamba, 18), Conda(micromamba, 16), UnfetchableNpm()]);

        var fetched = await search.FindAsync(existing, Ourselves, TextWriter.Null, default);

        var folder = Conda(micromamba, expected).Folder;
        Assert.Equal(new Binaries(Path.Combine(folder, "bin"), expected), fetched);
        Assert.Equal([folder], Directory.GetFileSystemEntries(scratch["cache"]));
        Assert.Equal("drwxr-xr-x", await PermissionsAsync(folder));
        Assert.Superset(
            new HashSet<string> { "--override-channels", "--channel=conda-forge", $"--relocate-prefix={folder}" },
            (await File.ReadAllLinesAsync(Path.Combine(folder, "arguments"))).ToHashSet()
        );

        var withoutMicromamba = new BinarySearch([], [Conda(null, 18), Conda(null, 16), UnfetchableNpm()]);
        Assert.Equal(fetched, await withoutMicromamba.FindAsync(existing, Ourselves, TextWriter.Null, default));
    }

    [Theory]
    [InlineData("machine")]
    [InlineData("cache/postgres/bin")]
    public async Task A_copy_on_the_machine_or_in_the_cache_needs_no_download(string place)
    {
        var programs = await ProgramsAsync(place, "18.4");
        var search = new BinarySearch([scratch["machine"]], [Conda(await MicromambaAsync(), 18), UnfetchableNpm()]);
        Assert.Equal(programs, (await search.FindAsync(null, Ourselves, TextWriter.Null, default)).Folder);
    }

    [Fact]
    public async Task When_micromamba_fails_halfway_the_log_says_why_and_npm_serves()
    {
        var npm = await PackageAsync();
        var search = new BinarySearch([], [Conda(await MicromambaAsync("echo 'Disk full' >&2; exit 1"), 18), npm]);
        using var log = new StringWriter();

        var fetched = await search.FindAsync(null, Ourselves, log, default);

        Assert.Equal(Path.Combine(npm.Folder, "bin"), fetched.Folder);
        Assert.Contains("with micromamba failed: exit code 1. Disk full", log.ToString());
        Assert.Equal([npm.Folder], Directory.GetFileSystemEntries(scratch["cache"]));
    }

    [Fact]
    public async Task Without_micromamba_it_is_not_tried() =>
        Assert.DoesNotContain("micromamba", await NotFoundAsync(new BinarySearch([], [Conda(null, 18)])));

    [Fact]
    public async Task An_unfinished_install_is_not_in_the_cache_and_is_discarded_when_cancelled()
    {
        var stuck = Conda(await MicromambaAsync("""touch "$0.stuck"; exec sleep 600"""), 18);
        using var interruption = new CancellationTokenSource();
        var first = stuck.GetAsync(Ourselves, TextWriter.Null, interruption.Token);
        await UntilAsync(() => File.Exists(stuck.Micromamba + ".stuck"));
        var seenMeanwhile = stuck.IsCached;

        await interruption.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => first);
        Assert.False(seenMeanwhile);
        Assert.Empty(Directory.GetFileSystemEntries(scratch["cache"]));
    }

    [Fact]
    public async Task An_install_that_another_server_finishes_first_gives_way_to_it()
    {
        var package = Conda(await MicromambaAsync("""cp -R "$prefix" "$final" && touch "$final/other" """), 18);

        Assert.Equal(18, (await package.GetAsync(Ourselves, TextWriter.Null, default)).Major);

        Assert.True(File.Exists(Path.Combine(package.Folder, "other")));
        Assert.Equal([package.Folder], Directory.GetFileSystemEntries(scratch["cache"]));
    }

    [Theory]
    [InlineData("ID=debian", null, true, "apt-get update && apt-get install -y postgresql")]
    [InlineData(
        "ID=linuxmint\nID_LIKE=\"ubuntu debian\"",
        null,
        false,
        "sudo apt-get update && sudo apt-get install -y postgresql"
    )]
    [InlineData("ID=fedora", null, false, "sudo dnf install -y postgresql-server")]
    [InlineData("ID=\"rocky\"\nID_LIKE=\"rhel centos fedora\"", 15, true, "dnf module install -y postgresql:15/server")]
    [InlineData("ID_LIKE=\"fedora\"\nID=\"rhel\"", null, true, "dnf module install -y postgresql:16/server")]
    [InlineData("ID=alpine", 16, true, "apk add postgresql16")]
    [InlineData(
        "",
        16,
        true,
        "your system's package of the PostgreSQL 16 server, with initdb and postgres on the PATH"
    )]
    public void The_install_command_fits_the_system(string osRelease, int? major, bool root, string expected) =>
        Assert.Equal(expected, InstallCommand.ForLinux(osRelease, major, root));

    private static async Task<string> NotFoundAsync(BinarySearch search) =>
        (
            await Assert.ThrowsAsync<LocalPostgresException>(() =>
                search.FindAsync(null, Ourselves, TextWriter.Null, default)
            )
        ).Message;

    /// <summary>
    /// A shell writes them: a file that this process had open for writing may be busy when it is run.
    /// </summary>
    private async Task<string> ProgramsAsync(string folder, string version)
    {
        const string Write =
            """mkdir -p "$1" && cd "$1" && printf '%s\n' "$2" "$3" | tee initdb >postgres && chmod 755 initdb postgres""";
        await RunAsync(
            "/bin/sh",
            "-c",
            Write,
            "sh",
            scratch[folder],
            "#!/bin/sh",
            $"echo 'postgres (PostgreSQL) {version}'"
        );
        return scratch[folder];
    }

    private CondaPackage Conda(string? micromamba, int major) =>
        new(micromamba, major, scratch[$"cache/conda-{major}"]);

    private NpmPackage UnfetchableNpm() => new(scratch["absent.tgz"], "AAAA", scratch["cache/postgres"]);

    /// <summary>
    /// Installs programs of the version asked for, closed to others, and then runs the given commands.
    /// </summary>
    private async Task<string> MicromambaAsync(string afterwards = "")
    {
        var script = $$"""
            #!/bin/sh
            for argument; do
              case $argument in
                --prefix=*) prefix=${argument#*=} ;;
                --relocate-prefix=*) final=${argument#*=} ;;
                postgresql=*) major=${argument#*=} ;;
              esac
            done
            umask 077
            mkdir -p "$prefix/bin" && cd "$prefix/bin" || exit
            printf '%s\n' "$@" >../arguments
            printf '%s\n' '#!/bin/sh' "echo 'postgres (PostgreSQL) $major.1'" | tee initdb >postgres
            chmod 700 initdb postgres
            {{afterwards}}
            """;
        var path = scratch["micromamba"];
        await RunAsync("/bin/sh", "-c", """printf '%s\n' "$2" >"$1" && chmod 755 "$1" """, "sh", path, script);
        return path;
    }

    private async Task<NpmPackage> PackageAsync()
    {
        Assert.SkipUnless(
            (await Command.RunAsync(["/bin/sh", "-c", "command -v npm"])).Succeeded,
            "npm is not installed."
        );
        await ProgramsAsync("package/native/bin", "18.4");
        await File.WriteAllTextAsync(scratch["package/package.json"], """{"name":"stand-in","version":"1.0.0"}""");
        await File.WriteAllTextAsync(
            scratch["package/native/pg-symlinks.json"],
            """[{"source":"native/bin/postgres","target":"native/bin/link"}]"""
        );
        await RunAsync("tar", "-czf", scratch["package.tgz"], "-C", scratch.Folder, "package");
        var digest = Convert.ToBase64String(SHA512.HashData(await File.ReadAllBytesAsync(scratch["package.tgz"])));
        return new NpmPackage(scratch["package.tgz"], digest, scratch["cache/postgres"]);
    }
}
