using QorTrial.Domain.Definitions;
using QorTrial.Domain.Protocols;

namespace QorTrial.Commands;

/// <summary>Files that a user names on the command line.</summary>
internal static class UserFiles
{
    /// <exception cref="CommandException">It cannot be opened.</exception>
    public static FileStream Open(string path)
    {
        try
        {
            // A spreadsheet program may have the file open.
            return new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 1 << 16);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new CommandException(
                $"{path}: {(Directory.Exists(path) ? "This is a folder, not a file." : File.Exists(path) ? failure.Message : "There is no such file.")}"
            );
        }
    }

    /// <inheritdoc cref="ReadDefinition"/>
    public static Protocol? ReadProtocol(string path, TextWriter error) =>
        ReadDefinition(path, text => ProtocolReader.Read(text), error, DefinitionText.MostProtocolBytes);

    /// <summary>Reads a YAML or JSON file. Null after printing its faults, each with its line.</summary>
    public static T? ReadDefinition<T>(
        string path,
        Func<string, Parsed<T>> read,
        TextWriter error,
        int mostBytes = DefinitionText.MostBytes
    )
        where T : class
    {
        // One byte past the limit is enough to refuse a file of any size.
        var bytes = new byte[mostBytes + 1];
        Parsed<string> text;
        try
        {
            using var stream = Open(path);
            text = DefinitionText.Decode(
                bytes.AsSpan(0, stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false)),
                mostBytes
            );
        }
        catch (Exception failure) when (failure is CommandException or IOException)
        {
            error.WriteLine(failure.Message);
            return null;
        }

        var parsed = text.Value is null ? new Parsed<T>(null, text.Faults) : read(text.Value);
        foreach (var fault in parsed.Faults)
        {
            error.WriteLine($"{path}:{fault.Line}: {fault.Message.ReplaceLineEndings(" ")}");
        }

        return parsed.Value;
    }
}
