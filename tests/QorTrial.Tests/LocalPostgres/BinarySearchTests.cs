using System.Security.Cryptography;
using QorTrial.LocalPostgres;
using static QorTrial.Tests.LocalPostgres.Scratch;

namespace QorTrial.Tests.LocalPostgres;

/// <summary>
/// The programs here only tell their version, and npm is given an archive on disk, so nothing is downloaded.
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
            null
        );
        Assert.Equal(expected, (await search.FindAsync(existing, Ourselves, TextWriter.Null, default)).Major);
    }

    [Fact]
    public async Task With_only_an_old_version_the_refusal_gives_the_install_command()
    {
        var refusal = await NotFoundAsync(new BinarySearch([await ProgramsAsync("old", "14.9")], null));
        Assert.Contains("needs PostgreSQL 15 or later; this machine has only 14", refusal);
        Assert.Contains(InstallCommand.ForThisMachine(null), refusal);
    }

    [Fact]
    public async Task The_package_is_fetched_once_and_its_links_are_made()
    {
        var package = await PackageAsync();
        var search = new BinarySearch([], package);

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
            await NotFoundAsync(new BinarySearch([], await PackageAsync() with { Sha512 = "AAAA" }))
        );
        Assert.Empty(Directory.GetFileSystemEntries(scratch["cache"]));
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
