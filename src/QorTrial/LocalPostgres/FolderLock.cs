using System.Text;
using Microsoft.Win32.SafeHandles;

namespace QorTrial.LocalPostgres;

/// <summary>One server's claim on a data folder. The kernel holds it, so it cannot outlive the server.</summary>
internal sealed class FolderLock(SafeFileHandle file) : IDisposable
{
    private const int Attempts = 10;

    public static async Task<FolderLock> TakeAsync(string dataFolder, CancellationToken cancellation)
    {
        var file = Libc.Open(Create(dataFolder), writable: true);
        try
        {
            // IsHeld takes the lock for an instant, so one failure proves nothing.
            for (var attempt = 1; !Libc.TryLock(file, exclusive: true); attempt++)
            {
                if (attempt == Attempts)
                {
                    throw new LocalPostgresException(
                        $"The data folder {dataFolder} is in use by another QorTrial server (process {Holder(file)}). "
                            + "Stop that one, or name another folder with --data."
                    );
                }

                await Task.Delay(30, cancellation);
            }

            RandomAccess.SetLength(file, 0);
            RandomAccess.Write(file, Encoding.ASCII.GetBytes($"{Environment.ProcessId}\n"), 0);
            return new FolderLock(file);
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    public static bool IsHeld(string dataFolder)
    {
        if (!File.Exists(PathIn(dataFolder)))
        {
            return false;
        }

        using var probe = Libc.Open(PathIn(dataFolder));
        var free = Libc.TryLock(probe, exclusive: false);
        Libc.Unlock(probe);
        return !free;
    }

    public void Dispose()
    {
        Libc.Unlock(file);
        file.Dispose();
    }

    private static string PathIn(string dataFolder) => Path.Combine(dataFolder, "server.lock");

    private static string Create(string dataFolder)
    {
        var path = PathIn(dataFolder);
        try
        {
            PrivateFiles.CreateNew(path).Dispose();
        }
        catch (IOException) when (File.Exists(path))
        {
            // The file is never deleted: two servers could then lock two different files.
        }

        return new FileInfo(path).LinkTarget is null ? path : throw new IOException($"{path} is a symbolic link.");
    }

    private static string Holder(SafeFileHandle file)
    {
        Span<byte> text = stackalloc byte[16];
        return Encoding.ASCII.GetString(text[..RandomAccess.Read(file, text, 0)]).Trim();
    }
}
