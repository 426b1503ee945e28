using System.Buffers;
using System.Text;
using QorTrial.Application.Tables;

namespace QorTrial.Tables;

/// <summary>
/// Bytes of Windows-1252 in a file that is otherwise UTF-8, as text pasted by another editor leaves them.
/// </summary>
internal sealed class StrayBytes : DecoderFallback
{
    /// <summary>
    /// A word in a script such as Cyrillic or Hangul has more high bytes in a row than Western text has.
    /// </summary>
    private const int LongestWesternRun = 3;

    public override int MaxCharCount => 4;

    /// <summary>
    /// As <see cref="TextEncodings.Of"/>, which it leaves every file to that has one encoding throughout.
    /// </summary>
    public static Encoding EncodingOf(Stream file, List<string> notices)
    {
        var bytes = new byte[file.Length];
        file.Position = 0;
        file.ReadExactly(bytes);
        var (line, letters, runs, longRuns) = Count(bytes);
        var isMixed =
            runs > 0
            && longRuns * 10 <= runs
            && (letters > 0 || bytes.AsSpan().ContainsAny<byte>(0x81, 0x8D, 0x9D))
            && !bytes.Contains((byte)0);

        // In a code page of two bytes a letter, some pairs are UTF-8 by chance.
        if (isMixed && (letters >= runs || bytes is [0xEF, 0xBB, 0xBF, ..]))
        {
            return Mending(line, notices);
        }

        try
        {
            return TextEncodings.Of(file, null, notices);
        }
        catch (TableException) when (isMixed)
        {
            return Mending(line, notices);
        }
    }

    public override DecoderFallbackBuffer CreateFallbackBuffer() => new WesternLetters();

    private static Encoding Mending(int line, List<string> notices)
    {
        notices.Add(
            $"Line {line} is the first with bytes that are not UTF-8. They were read as Western European "
                + "(Windows-1252). If that is wrong, set the option 'encoding'."
        );
        return Encoding.GetEncoding("utf-8", EncoderFallback.ExceptionFallback, new StrayBytes());
    }

    /// <returns>
    /// The line of the first stray byte, the UTF-8 letters beyond ASCII, and the runs of stray bytes.
    /// </returns>
    private static (int Line, int Letters, int Runs, int LongRuns) Count(ReadOnlySpan<byte> bytes)
    {
        var (line, letters, runs, longRuns, run) = (1, 0, 0, 0, 0);
        for (int length; !bytes.IsEmpty; bytes = bytes[length..])
        {
            var isStray = Rune.DecodeFromUtf8(bytes, out _, out length) != OperationStatus.Done;
            line += runs == 0 && bytes[0] == '\n' ? 1 : 0;
            letters += !isStray && length > 1 ? 1 : 0;
            runs += isStray && run == 0 ? 1 : 0;
            longRuns += isStray && run <= LongestWesternRun && run + length > LongestWesternRun ? 1 : 0;
            run = isStray ? run + length : 0;
        }

        return (line, letters, runs, longRuns);
    }

    private sealed class WesternLetters : DecoderFallbackBuffer
    {
        private static readonly Encoding Western = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

        private string letters = "";
        private int next;

        public override int Remaining => letters.Length - next;

        public override bool Fallback(byte[] bytesUnknown, int index)
        {
            (letters, next) = (Western.GetString(bytesUnknown), 0);
            return true;
        }

        public override char GetNextChar() => next < letters.Length ? letters[next++] : '\0';

        public override bool MovePrevious() => next > 0 && --next >= 0;
    }
}
