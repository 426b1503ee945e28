using System.IO.Compression;
using System.Security.Cryptography;
using System.Text.Json;
using QorTrial.Application.Storage;
using QorTrial.Application.Storage.Backups;

namespace QorTrial.Store.Backups;

/// <summary>
/// Reads a backup from its start, plain or gzipped, and throws <see cref="StoreException"/> where it is not a whole
/// one.
/// </summary>
internal sealed class BackupReader : IDisposable
{
    private readonly IncrementalHash checksum = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
    private readonly StreamReader text;

    /// <param name="file">It must be able to seek, and is left open.</param>
    public BackupReader(Stream file)
    {
        file.Position = 0;
        var zipped = file.ReadByte() == 0x1f && file.ReadByte() == 0x8b;
        file.Position = 0;
        text = new(
            zipped ? new GZipStream(file, CompressionMode.Decompress, leaveOpen: true) : file,
            bufferSize: 1 << 16,
            leaveOpen: !zipped
        );

        // Not read as a line, since another kind of file may have no line end in it.
        var title = new char[BackupFormat.Title.Length];
        if (new string(title, 0, Unzipped(() => text.ReadBlock(title))) != BackupFormat.Title || ReadLine() != "")
        {
            throw new StoreException("This file is not a QorTrial backup. `qortrial backup FILE` makes one.");
        }

        checksum.AddLine(BackupFormat.Title);
        Header = Parse<BackupHeader>(ReadLine());
        Header.Store.RefuseIfNewer("This backup");
    }

    public BackupHeader Header { get; }

    /// <summary>
    /// Null at the end, once the checksum has held. Read all of a table's rows before asking for the next.
    /// </summary>
    public BackupTable? NextTable()
    {
        var line = ReadLine();
        return !line.StartsWith(BackupFormat.ChecksumPrefix, StringComparison.Ordinal) ? Parse<BackupTable>(line)
            : line == checksum.LastLine() ? null
            : throw Damaged("it does not match its checksum");
    }

    /// <summary>Null after the table's last.</summary>
    public string? NextRow()
    {
        var line = ReadLine();
        checksum.AddLine(line);
        return line == BackupFormat.EndOfRows ? null : line;
    }

    public void Dispose()
    {
        text.Dispose();
        checksum.Dispose();
    }

    private static StoreException Damaged(string how) => new($"This backup is damaged: {how}. Use another copy.");

    private static T Unzipped<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InvalidDataException)
        {
            throw Damaged("it cannot be unzipped");
        }
    }

    private string ReadLine() => Unzipped(text.ReadLine) ?? throw Damaged("its end is missing");

    private T Parse<T>(string line)
    {
        checksum.AddLine(line);
        try
        {
            return JsonSerializer.Deserialize<T>(line, BackupFormat.Json) ?? throw new JsonException();
        }
        catch (JsonException)
        {
            throw Damaged("one of its headings cannot be read");
        }
    }
}
