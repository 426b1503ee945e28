using System.Security.Cryptography;

namespace QorTrial.LocalPostgres;

/// <summary>PostgreSQL's files in a data folder, with the programs and the account that can open them.</summary>
internal sealed record Cluster(string Folder, Account Account, Binaries Binaries, string Identity)
{
    /// <summary>The name of both the database and its superuser.</summary>
    public const string Name = "qortrial";

    private const string DraftPrefix = "postgres.new-";

    // Defaults that an operator may change, unlike those on the server's command line.
    private const string Setup = $"""
        CREATE DATABASE {Name} STRATEGY FILE_COPY
        ALTER SYSTEM SET max_connections = 300
        ALTER SYSTEM SET log_checkpoints = off
        ALTER SYSTEM SET log_min_error_statement = panic
        ALTER SYSTEM SET log_error_verbosity = terse

        """;

    public ClusterProcesses Processes => new(Identity);

    private string PasswordFile => Folder + ".password";

    /// <summary>Creates the cluster when there is none. The caller holds the data folder's lock.</summary>
    public static async Task<Cluster> OpenAsync(
        string dataFolder,
        BinarySearch search,
        TextWriter progress,
        CancellationToken cancellation
    )
    {
        var folder = Path.Combine(dataFolder, "postgres");
        foreach (var draft in Directory.GetDirectories(dataFolder, DraftPrefix + "*"))
        {
            PrivateFiles.Discard(draft);
        }

        if (!Directory.Exists(folder))
        {
            var account = await Account.ChooseAsync(Account.Candidates);
            var binaries = await search.FindAsync(null, account, progress, cancellation);
            await progress.WriteLineAsync($"Creating a PostgreSQL {binaries.Major} database in {dataFolder}.");
            return await CreateAsync(folder, account, binaries, cancellation);
        }

        var status = await FolderStatus.OfAsync(folder);
        var owner = await Account.ChooseAsync([status.Owner, .. Account.Candidates]);
        if (owner.Name is null && owner.Id != status.OwnerId)
        {
            throw new LocalPostgresException(
                $"{folder} belongs to {status.Owner}. Run QorTrial as the user who made it, or take it over with: "
                    + $"sudo chown -R {owner.Id} {ShellWord(dataFolder)}"
            );
        }

        var matching = await search.FindAsync(MajorOf(folder), owner, progress, cancellation);

        // A copy of the folder has often lost its owner and its permissions.
        if (owner.Id != status.OwnerId)
        {
            await owner.GiveAsync(folder + "/");
        }

        (await Command.RunAsync(["chmod", "700", folder], cancellation)).OutputOrThrow();
        return new Cluster(folder, owner, matching, status.Identity);
    }

    /// <summary>The superuser's password; a new one when its file is lost. No server may be running.</summary>
    public async Task<string> PasswordAsync(CancellationToken cancellation) =>
        PrivateFiles.Read(PasswordFile)?.Trim() is { Length: > 0 } password
            ? password
            : await SetPasswordAsync(Folder, "", cancellation);

    /// <summary>Ends whatever a killed server left running, and clears its pid file.</summary>
    public async Task RecoverAsync(CancellationToken cancellation)
    {
        await Processes.StopAsync(cancellation);
        var pidFile = Path.Combine(Folder, "postmaster.pid");
        var startedByUs = PrivateFiles
            .Read(Path.Combine(Folder, "postmaster.opts"))
            ?.Contains(ClusterProcesses.SettingPrefix, StringComparison.Ordinal)
            ?? true;

        // A negative id is a server in single-user mode, which leaves no postmaster.opts.
        if (
            int.TryParse(PrivateFiles.Read(pidFile)?.Split('\n')[0], out var id)
            && (id < 0 || !startedByUs)
            && await ClusterProcesses.IsPostgresAsync(Math.Abs(id))
        )
        {
            throw new LocalPostgresException(
                $"{Folder} is in use by a PostgreSQL that QorTrial did not start (process {Math.Abs(id)}). "
                    + "Stop that one first."
            );
        }

        File.Delete(pidFile);
    }

    private static int MajorOf(string folder) =>
        int.TryParse(PrivateFiles.Read(Path.Combine(folder, "PG_VERSION")), out var major)
        && major >= BinarySearch.OldestMajor
            ? major
            : throw new LocalPostgresException(
                $"{folder} is not a database of PostgreSQL {BinarySearch.OldestMajor} or later: "
                    + "its PG_VERSION file is missing or says otherwise. "
                    + "Move it away, or name another folder with --data."
            );

    /// <summary>
    /// The cluster gets its name only when complete, so a folder of that name is never ours to delete.
    /// </summary>
    private static async Task<Cluster> CreateAsync(
        string folder,
        Account account,
        Binaries binaries,
        CancellationToken cancellation
    )
    {
        var dataFolder = Path.GetDirectoryName(folder)!;
        var draft = Path.Combine(dataFolder, DraftPrefix + PrivateFiles.RandomName());
        PrivateFiles.CreateFolder(draft);
        try
        {
            await account.GiveAsync(draft);
            if (await account.RunInAsync(draft, ["test", "-d", "/"], "", cancellation) is { Succeeded: false } entering)
            {
                throw new LocalPostgresException(
                    $"PostgreSQL's account ({account.Name ?? Environment.UserName}) cannot work in {dataFolder}: "
                        + $"{entering.Errors}\n"
                        + "Name a folder that it can reach, such as --data /var/lib/qortrial, "
                        + "or run QorTrial as an ordinary user."
                );
            }

            var cluster = new Cluster(folder, account, binaries, (await FolderStatus.OfAsync(draft)).Identity);
            await cluster.RunAsync(
                draft,
                [
                    binaries.InitDb,
                    $"--username={Name}",
                    "--encoding=UTF8",
                    "--locale=C",
                    "--data-checksums",
                    "--auth-local=scram-sha-256",
                    "--auth-host=reject",
                ],
                "",
                cancellation
            );
            await cluster.SetPasswordAsync(draft, Setup, cancellation);
            Directory.Move(draft, folder);
            PrivateFiles.FlushEntry(folder);
            return cluster;
        }
        finally
        {
            PrivateFiles.Discard(draft);
        }
    }

    private static string ShellWord(string text) => $"'{text.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    private async Task<string> SetPasswordAsync(string folder, string statementsBefore, CancellationToken cancellation)
    {
        var password = RandomNumberGenerator.GetHexString(64, lowercase: true);
        await RunAsync(
            folder,
            [
                Binaries.Postgres,
                "--single",
                Processes.Setting,
                "--exit_on_error=on",
                "--log_min_error_statement=panic",
                "postgres",
            ],
            $"{statementsBefore}ALTER ROLE {Name} PASSWORD '{password}'\n",
            cancellation
        );
        PrivateFiles.Write(PasswordFile, password + "\n");
        return password;
    }

    private async Task RunAsync(string folder, string[] command, string input, CancellationToken cancellation)
    {
        if (await Account.RunInAsync(folder, command, input, cancellation) is { Succeeded: false } result)
        {
            throw new LocalPostgresException(
                $"PostgreSQL could not set up {Folder} (exit code {result.ExitCode}):\n{result.Errors}"
            );
        }
    }
}
