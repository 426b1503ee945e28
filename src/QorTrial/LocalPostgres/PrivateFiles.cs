using System.Security.Cryptography;
using System.Text;

namespace QorTrial.LocalPostgres;

/// <summary>Files and folders that only their owner can open, from the moment they exist.</summary>
internal static class PrivateFiles
{
    public const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute;

    public static string RandomName() => RandomNumberGenerator.GetHexString(16, lowercase: true);

    /// <summary>An existing folder keeps its permissions.</summary>
    public static void CreateFolder(string path, UnixFileMode mode = OwnerOnly) =>
        _ = OperatingSystem.IsWindows()
            ? throw new PlatformNotSupportedException()
            : Directory.CreateDirectory(path, mode);

    public static FileStream CreateNew(string path) =>
        OperatingSystem.IsWindows()
            ? throw new PlatformNotSupportedException()
            : new FileStream(
                path,
                new FileStreamOptions
                {
                    Mode = FileMode.CreateNew,
                    Access = FileAccess.Write,
                    Share = FileShare.ReadWrite,
                    UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite,
                }
            );

    /// <summary>A reader, also after a power cut, sees the old text or all of the new.</summary>
    public static void Write(string path, string text)
    {
        var draft = path + ".new";
        File.Delete(draft);
        using (var file = CreateNew(draft))
        {
            file.Write(Encoding.UTF8.GetBytes(text));
            file.Flush(flushToDisk: true);
        }

        File.Move(draft, path, overwrite: true);
        FlushEntry(path);
    }

    /// <summary>Puts on disk the name under which its parent lists the path.</summary>
    public static void FlushEntry(string path)
    {
        using var parent = Libc.Open(Path.GetDirectoryName(path)!);
        RandomAccess.FlushToDisk(parent);
    }

    /// <summary>Null when there is no such file.</summary>
    public static string? Read(string path)
    {
        try
        {
            return File.ReadAllText(path);
        }
        catch (IOException missing) when (missing is FileNotFoundException or DirectoryNotFoundException)
        {
            return null;
        }
    }

    /// <summary>Deletes a scratch folder if it can; one that stays harms nothing.</summary>
    public static void Discard(string folder)
    {
        try
        {
            Directory.Delete(folder, recursive: true);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException) { }
    }
}
