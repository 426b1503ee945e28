using System.Diagnostics;

namespace QorTrial.LocalPostgres;

/// <summary>
/// The system account that PostgreSQL runs under: our own, unless we are root, which PostgreSQL refuses.
/// </summary>
/// <param name="Name">Null for our own account.</param>
internal sealed record Account(string? Name, uint Id)
{
    /// <summary>The accounts that root tries for a new cluster, the least shared first.</summary>
    public static readonly IReadOnlyList<string> Candidates = ["qortrial", "postgres", "nobody"];

    // A session of its own keeps the terminal's Ctrl+C from PostgreSQL. macOS has no setsid program.
    private const string Detach = """
        if command -v setsid >/dev/null; then exec setsid "$@"; fi
        exec perl -MPOSIX -e 'setsid; exec { $ARGV[0] } @ARGV' -- "$@"
        """;

    // The shell starts inside the folder, having entered through our descriptor, and passes on one of its own.
    // The account gains that one folder and no privilege, whatever the permissions of the folders above it.
    private const string EnterByDescriptor = "exec 9<. && export PGDATA=/proc/self/fd/9 || exit\n";

    public static async Task<Account> ChooseAsync(IEnumerable<string> candidates)
    {
        if (!Environment.IsPrivilegedProcess)
        {
            return new Account(null, Libc.UserId);
        }

        foreach (var name in candidates)
        {
            if (uint.TryParse((await Command.RunAsync(["id", "-u", "--", name])).Output, out var id) && id != 0)
            {
                return new Account(name, id);
            }
        }

        throw new LocalPostgresException(
            "PostgreSQL does not run as root, and there is no account to run it under. "
                + "Create one with: useradd --system qortrial"
        );
    }

    /// <summary>Hands over a folder that we made, with all that is in it. Links are not followed.</summary>
    public async Task GiveAsync(string folder)
    {
        if (Name is not null)
        {
            (await Command.RunAsync(["chown", "-hR", $"{Id}", folder])).OutputOrThrow();
        }
    }

    /// <summary>How to start a program under this account, with none of our environment.</summary>
    public ProcessStartInfo Prepare(string[] command)
    {
        var start = new ProcessStartInfo(command[0], command[1..]) { UserName = Name ?? "", WorkingDirectory = "/" };
        start.Environment.Clear();
        start.Environment["PATH"] = "/usr/bin:/bin:/usr/sbin:/sbin:/run/current-system/sw/bin";
        start.Environment["LC_ALL"] = "C";
        start.Environment["TZ"] = "UTC";
        return start;
    }

    /// <summary>Runs one of PostgreSQL's programs on a cluster folder, to its end.</summary>
    public async Task<CommandResult> RunInAsync(
        string folder,
        string[] command,
        string input,
        CancellationToken cancellation
    )
    {
        using var handle = Libc.Open(folder);
        return await Command.RunAsync(PrepareIn(folder, Libc.Descriptor(handle), "", command), input, cancellation);
    }

    /// <summary>
    /// Starts a program on a cluster folder, writing to a log in it, so that it needs nothing more from us.
    /// </summary>
    public Process StartIn(string folder, string[] command, string log)
    {
        using var handle = Libc.Open(folder);
        return Process.Start(PrepareIn(folder, Libc.Descriptor(handle), $"exec </dev/null >>{log} 2>&1\n", command))!;
    }

    private ProcessStartInfo PrepareIn(string folder, int descriptor, string redirection, string[] command)
    {
        var byDescriptor = Name is not null && Directory.Exists("/proc/self/fd");
        var script = $"umask 077\n{redirection}{(byDescriptor ? EnterByDescriptor : "")}cd /\n{Detach}";
        var start = Prepare(["/bin/sh", "-c", script, "sh", .. command]);
        start.WorkingDirectory = byDescriptor ? $"/proc/self/fd/{descriptor}" : folder;
        start.Environment["PGDATA"] = folder;
        return start;
    }
}
