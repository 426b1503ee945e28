using QorTrial.Domain;

namespace QorTrial.Application.Tables;

/// <summary>
/// Temporary files for tables that are too large for memory. Only their owner can read them, and none outlives its
/// stream.
/// </summary>
public static class Spool
{
    public static FileStream Create()
    {
        var path = Path.Combine(Path.GetTempPath(), $"qortrial-{Guid.NewGuid():N}");
        var options = new FileStreamOptions
        {
            Mode = FileMode.CreateNew,
            Access = FileAccess.ReadWrite,
            Share = FileShare.Delete,
            BufferSize = 1 << 16,
        };
        if (OperatingSystem.IsWindows())
        {
            options.Options = FileOptions.DeleteOnClose;
            return new(path, options);
        }

        // Unlinked at once, so that not even a killed process leaves trial data behind.
        options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        var file = new FileStream(path, options);
        File.Delete(path);
        return file;
    }

    /// <summary>
    /// A copy that can seek, as <see cref="TableReader"/> needs, at its start. It stops reading as soon as the limit is
    /// passed.
    /// </summary>
    public static async Task<Outcome<Stream>> CopyAsync(
        Stream source,
        TableLimits limits,
        CancellationToken cancellation
    )
    {
        var (copy, buffer, kept) = (Create(), new byte[1 << 16], false);
        try
        {
            while (await source.ReadAsync(buffer, cancellation) is > 0 and var count)
            {
                if (copy.Position + count > limits.Bytes)
                {
                    return Refusal.TooLarge("file", limits.TooManyBytes.Message);
                }

                await copy.WriteAsync(buffer.AsMemory(0, count), cancellation);
            }

            (copy.Position, kept) = (0, true);
            return copy;
        }
        finally
        {
            if (!kept)
            {
                await copy.DisposeAsync();
            }
        }
    }
}
