using System.Buffers;
using System.Text;

namespace QorTrial.Domain.Definitions;

/// <summary>The text of a protocol or instrument file, however an editor saved it.</summary>
public static class DefinitionText
{
    /// <summary>Of an instrument's definition or a column map. A protocol may be larger.</summary>
    public const int MostBytes = 1024 * 1024;

    /// <summary>A protocol holds every form of a study, with its labels and options.</summary>
    internal const int MostProtocolBytes = 8 * MostBytes;

    private static readonly Encoding Utf8 = new UTF8Encoding(false, throwOnInvalidBytes: true);

    /// <summary>
    /// Reads UTF-8, UTF-16 or UTF-32, with or without a byte-order mark. A legacy code page is refused,
    /// since nothing in the file says which one it is.
    /// </summary>
    public static Parsed<string> Decode(ReadOnlySpan<byte> bytes) => Decode(bytes, MostBytes);

    internal static string TooLarge(int mostBytes) => $"The file is larger than the limit of {mostBytes >> 20} MB.";

    /// <inheritdoc cref="Decode(ReadOnlySpan{byte})"/>
    internal static Parsed<string> Decode(ReadOnlySpan<byte> bytes, int mostBytes)
    {
        if (bytes.Length > mostBytes)
        {
            return Refuse(1, TooLarge(mostBytes));
        }

        var encoding = EncodingOf(bytes);
        string text;
        try
        {
            text = encoding.GetString(bytes).TrimStart('\uFEFF');
        }
        catch (DecoderFallbackException)
        {
            var lossy = Encoding.GetEncoding(encoding.CodePage).GetString(bytes);
            return Refuse(
                LineOf(lossy, Math.Max(0, lossy.IndexOf('\uFFFD'))),
                $"This line is not valid {encoding.WebName.ToUpperInvariant()} text. "
                    + "Save the file as plain text in UTF-8."
            );
        }

        return FirstForbidden(text) is { } found ? Refuse(LineOf(text, found.Index), found.Message) : new(text, []);
    }

    /// <summary>The first character that a database, an XML export or a terminal could not take as text.</summary>
    internal static (int Index, string Message)? FirstForbidden(string text)
    {
        for (var index = 0; index < text.Length; )
        {
            if (
                Rune.DecodeFromUtf16(text.AsSpan(index), out var rune, out var length) != OperationStatus.Done
                || rune.Value is 0xFFFE or 0xFFFF
                || (Rune.IsControl(rune) && rune.Value is not ('\t' or '\n' or '\r'))
            )
            {
                var name = text[index] == '\0' ? "NUL (U+0000)" : $"U+{(int)text[index]:X4}";
                return (
                    index,
                    $"The character {name} is not text. Remove it, and save the file as plain text in UTF-8."
                );
            }

            index += length;
        }

        return null;
    }

    internal static int LineOf(string text, int index) =>
        1 + text[..index].Replace("\r\n", "\n").Count(letter => letter is '\n' or '\r');

    // Without a mark, the zero bytes of the first character tell the encoding, as in section 5.2 of YAML 1.2.
    private static Encoding EncodingOf(ReadOnlySpan<byte> bytes) =>
        bytes switch
        {
            [0, 0, 0xFE, 0xFF, ..] or [0, 0, 0, not 0, ..] => new UTF32Encoding(bigEndian: true, false, true),
            [0xFF, 0xFE, 0, 0, ..] or [not 0, 0, 0, 0, ..] => new UTF32Encoding(bigEndian: false, false, true),
            [0xFE, 0xFF, ..] or [0, not 0, 0, ..] => new UnicodeEncoding(bigEndian: true, false, true),
            [0xFF, 0xFE, ..] or [not 0, 0, _, 0, ..] => new UnicodeEncoding(bigEndian: false, false, true),
            _ => Utf8,
        };

    private static Parsed<string> Refuse(int line, string message) => new(null, [new FileFault(line, "", message)]);
}
