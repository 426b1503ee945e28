using System.Buffers;
using System.Text;
using System.Text.Unicode;
using QorTrial.Application.Tables;

namespace QorTrial.Tables;

/// <summary>
/// Tells a text file's encoding from its bytes. Every encoding given out throws on bytes that it does not define.
/// </summary>
internal static class TextEncodings
{
    private const string Settle =
        "Set the option 'encoding', as to windows-1252 or cp949, or save the file as CSV UTF-8.";

    /// <summary>
    /// Syllables frequent in Korean names and prose. Chinese or Cyrillic bytes read as CP949 seldom land on one.
    /// </summary>
    private const string CommonSyllables =
        "가각간감강같개거건검것게겠결경계고곤공과관광교구국군권규그근금기김나날남내너네년노는늘능니다단담답당대더던데도동되된두드들등라람랑래러렇려력령로록료류르른를름리린림"
        + "마만많말매머면명모목몸못무문물미민바박반받발방배백번변별병보복본부분불비사산삼상새생서석선설성세소속손송수숙순술스습승시식신실심십아안않았야약양어언없었에여연열영예오온완요용우운울원월위유윤으은을음의이인일임입있"
        + "자작잠장재저적전점정제조족종좋주준중증지진질차찬참천철체초최추충치코태터통트파편평표프피하학한할함합항해했행허험현혈형혜호혹홍화확환활황회효후훈희히";

    private static readonly Encoding StrictUtf8 = new UTF8Encoding(true, true);

    public static Encoding? Find(string name)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        var number =
            name.StartsWith("cp", StringComparison.Ordinal) ? name[2..]
            : name.StartsWith("windows-", StringComparison.Ordinal) ? name[8..]
            : name;
        try
        {
            return ushort.TryParse(number, out var page) && page > 0
                ? Encoding.GetEncoding(page, EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback)
                : Encoding.GetEncoding(
                    name == "utf8" ? "utf-8" : name,
                    EncoderFallback.ExceptionFallback,
                    DecoderFallback.ExceptionFallback
                );
        }
        catch (Exception unknown) when (unknown is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    /// <summary>
    /// A byte-order mark wins over <paramref name="chosen"/>. A code page that is inferred is noted in
    /// <paramref name="notices"/>.
    /// </summary>
    public static Encoding Of(Stream file, Encoding? chosen, List<string> notices)
    {
        var start = new byte[256];
        file.Position = 0;
        var head = start.AsSpan(0, file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false));
        return head switch
        {
            [0xEF, 0xBB, 0xBF, ..] => StrictUtf8,
            [0xFF, 0xFE, 0, 0, ..] => new UTF32Encoding(bigEndian: false, true, true),
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, true, true),
            [0xFF, 0xFE, ..] => new UnicodeEncoding(bigEndian: false, true, true),
            [0xFE, 0xFF, ..] => new UnicodeEncoding(bigEndian: true, true, true),
            _ when chosen is not null => chosen,
            _ when head.Contains((byte)0) => Unmarked16(head),
            _ => FirstLineNotUtf8(file) is { } line ? CodePageOf(file, line, notices) : StrictUtf8,
        };
    }

    // Digits, delimiters and line ends have a zero high byte, which stands at the even or at the odd places.
    private static UnicodeEncoding Unmarked16(ReadOnlySpan<byte> head)
    {
        Span<int> zeros = [0, 0];
        for (var index = 0; index < head.Length; index++)
        {
            zeros[index % 2] += head[index] == 0 ? 1 : 0;
        }

        var (more, fewer) = (Math.Max(zeros[0], zeros[1]), Math.Min(zeros[0], zeros[1]));
        return more * 8 >= head.Length && fewer * 8 < more
            ? new(bigEndian: zeros[0] > zeros[1], true, true)
            : throw new TableException(
                "This is not a table: it holds NUL bytes. Save it as CSV or as an xlsx workbook."
            );
    }

    private static long? FirstLineNotUtf8(Stream file)
    {
        var (bytes, characters, carried, line) = (new byte[1 << 15], new char[1 << 15], 0, 1L);
        file.Position = 0;
        while (true)
        {
            var count = file.Read(bytes.AsSpan(carried));
            var status = Utf8.ToUtf16(
                bytes.AsSpan(0, carried + count),
                characters,
                out var valid,
                out _,
                replaceInvalidSequences: false,
                isFinalBlock: count == 0
            );
            line += bytes.AsSpan(0, valid).Count((byte)'\n');
            if (status == OperationStatus.InvalidData || count == 0)
            {
                return status == OperationStatus.Done ? null : line;
            }

            carried += count - valid;
            bytes.AsSpan(valid, carried).CopyTo(bytes);
        }
    }

    // Korean is runs of common Hangul syllables, two high bytes each. Western text has high bytes here and there among
    // ASCII letters.
    private static Encoding CodePageOf(Stream file, long line, List<string> notices)
    {
        var (hangul, others, words, longestRun, run, syllables) = (0L, 0L, 0L, 0, 0, 0);
        var (common, commonCodes) = (
            0L,
            Find("cp949")!.GetBytes(CommonSyllables).Chunk(2).Select(pair => (pair[0] << 8) | pair[1]).ToHashSet()
        );
        var (fitsKorean, fitsWestern, lead, previous) = (true, true, 0, 0);
        file.Position = 0;
        while (file.ReadByte() is >= 0 and var next)
        {
            run = next is >= 0x80 and not 0xA0 ? run + 1 : 0;
            longestRun = Math.Max(longestRun, run);
            var looksUtf8 =
                (previous is 0xC2 or 0xC3 && next is >= 0x80 and <= 0xBF) || (previous, next) is (0xE2, 0x80);
            fitsWestern &= next is not (0x81 or 0x8D or 0x8F or 0x90 or 0x9D) && !looksUtf8;
            previous = next;
            if (lead == 0)
            {
                (lead, syllables) = next >= 0x80 ? (next, syllables) : (0, 0);
                continue;
            }

            var isHangul = lead is >= 0xB0 and <= 0xC8 && next >= 0xA1;
            var isSymbol = lead is >= 0xA1 and <= 0xA9 && next >= 0xA1;
            fitsKorean &=
                lead is not (0x80 or 0xFF)
                && (next is >= 0x81 and < 0xFF || (lead <= 0xC6 && char.IsAsciiLetter((char)next)));
            common += commonCodes.Contains((lead << 8) | next) ? 1 : 0;
            syllables = isHangul ? syllables + 1 : 0;
            (hangul, others, words, lead) = (
                hangul + (isHangul ? 1 : 0),
                others + (isHangul || isSymbol ? 0 : 1),
                words + (syllables == 2 ? 1 : 0),
                0
            );
        }

        fitsKorean &= lead == 0 && hangul > 0;
        var (name, page) =
            fitsKorean && words > 0 && others * 10 <= hangul && common * 2 > hangul ? ("Korean (CP949)", "cp949")
            : !fitsKorean && fitsWestern && longestRun <= 3 ? ("Western European (Windows-1252)", "cp1252")
            : throw new TableException(
                $"Line {line} is not UTF-8, and the file does not show which encoding it has. {Settle}"
            );
        notices.Add($"The file is not UTF-8, and was read as {name}. If that is wrong, set the option 'encoding'.");
        return Find(page)!;
    }
}
