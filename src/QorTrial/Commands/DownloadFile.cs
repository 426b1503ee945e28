namespace QorTrial.Commands;

/// <summary>
/// Where a download goes. A file gets its name only once it is whole, and only its owner can read it.
/// </summary>
internal sealed class DownloadFile : IAsyncDisposable
{
    private readonly string target;
    private readonly string? partial;

    /// <param name="target">A folder, a file, a device, or - for standard output.</param>
    /// <exception cref="CommandException">Its folder does not exist.</exception>
    public DownloadFile(string target)
    {
        this.target = target;
        if (target is "-" or "/dev/stdout" or "/dev/null" || target.StartsWith("/dev/fd/", StringComparison.Ordinal))
        {
            // Renaming would replace the device.
            Stream =
                target == "-"
                    ? Console.OpenStandardOutput()
                    : new FileStream(target, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
            return;
        }

        var folder =
            target.Length == 0 ? null
            : Directory.Exists(target) ? target
            : Path.GetDirectoryName(Path.GetFullPath(target));
        partial = Directory.Exists(folder)
            ? Path.Combine(folder, $"qortrial-{Guid.NewGuid():N}.partial")
            : throw new CommandException($"{target}: There is no such folder.");
        var options = new FileStreamOptions
        {
            Mode = FileMode.CreateNew,
            Access = FileAccess.Write,
            BufferSize = 0,
        };
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        Stream = new FileStream(partial, options);
    }

    public Stream Stream { get; }

    /// <summary>Replaces any earlier file, and gives the path; null for a device.</summary>
    /// <param name="name">Used if the target is a folder.</param>
    public async Task<string?> KeepAsync(string name)
    {
        if (partial is null)
        {
            return null;
        }

        ((FileStream)Stream).Flush(flushToDisk: true);
        await Stream.DisposeAsync();
        var path = Directory.Exists(target) ? Path.Combine(target, name) : target;
        File.Move(partial, path, overwrite: true);
        return path;
    }

    public async ValueTask DisposeAsync()
    {
        await Stream.DisposeAsync();
        if (partial is not null)
        {
            File.Delete(partial);
        }
    }
}
