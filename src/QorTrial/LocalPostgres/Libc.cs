using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace QorTrial.LocalPostgres;

internal enum Signal
{
    /// <summary>PostgreSQL's fast shutdown: rolls back, writes a checkpoint and exits.</summary>
    Interrupt = 2,

    /// <summary>PostgreSQL's immediate shutdown: the next start replays the log.</summary>
    Quit = 3,

    Kill = 9,
}

/// <summary>The system calls that .NET does not offer.</summary>
internal static class Libc
{
    private const int ReadOnly = 0;
    private const int ReadWrite = 2;
    private const int LockShared = 1;
    private const int LockExclusive = 2;
    private const int LockWithoutWaiting = 4;
    private const int LockRelease = 8;

    private static int CloseOnExec => OperatingSystem.IsMacOS() ? 0x1000000 : 0x80000;

    private static int WouldBlock => OperatingSystem.IsMacOS() ? 35 : 11;

    public static uint UserId => geteuid();

    /// <summary>Opens an existing file or folder, without the advisory lock that .NET takes by itself.</summary>
    public static SafeFileHandle Open(string path, bool writable = false)
    {
        var descriptor = open(Encoding.UTF8.GetBytes(path + '\0'), (writable ? ReadWrite : ReadOnly) | CloseOnExec);
        return descriptor >= 0
            ? new SafeFileHandle(descriptor, ownsHandle: true)
            : throw new IOException($"{path}: {Marshal.GetLastPInvokeErrorMessage()}.");
    }

    /// <summary>False when another descriptor holds the lock. The kernel releases it when its holder dies.</summary>
    public static bool TryLock(SafeFileHandle file, bool exclusive)
    {
        if (flock(Descriptor(file), (exclusive ? LockExclusive : LockShared) | LockWithoutWaiting) == 0)
        {
            return true;
        }

        return Marshal.GetLastPInvokeError() == WouldBlock
            ? false
            : throw new IOException($"Its file system cannot lock files: {Marshal.GetLastPInvokeErrorMessage()}.");
    }

    /// <summary>
    /// Releases the lock at once, which closing does not while a child being started shares the descriptor.
    /// </summary>
    public static void Unlock(SafeFileHandle file) => _ = flock(Descriptor(file), LockRelease);

    public static bool Send(int processId, Signal signal) => processId > 1 && kill(processId, (int)signal) == 0;

    public static bool MaySignal(int processId) => Send(processId, 0);

    public static int Descriptor(SafeFileHandle file) => (int)file.DangerousGetHandle();

    [DllImport("libc", SetLastError = true)]
    private static extern int open(byte[] path, int flags);

    [DllImport("libc", SetLastError = true)]
    private static extern int flock(int descriptor, int operation);

    [DllImport("libc")]
    private static extern int kill(int processId, int signal);

    [DllImport("libc")]
    private static extern uint geteuid();
}
