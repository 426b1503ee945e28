using System.Text;
using QorTrial.Application.Tables;

namespace QorTrial.Tables.Statistical;

/// <summary>
/// Turns the bytes of a statistical file's names, labels and cells into text. An older file does not say which encoding
/// it has. Its texts are then gathered first, and judged as a text file's would be.
/// </summary>
/// <param name="encoding">Null if neither the file nor the user has said.</param>
internal sealed class FileText(Encoding? encoding)
{
    private const int EnoughBytes = 1 << 16;

    private readonly List<byte> sample = [];
    private Decoder? decoder = encoding?.GetDecoder();

    public bool NeedsSample => decoder is null && sample.Count < EnoughBytes;

    public static ReadOnlySpan<byte> BeforeZero(ReadOnlySpan<byte> bytes) =>
        bytes.IndexOf((byte)0) is >= 0 and var end ? bytes[..end] : bytes;

    public string Decode(ReadOnlySpan<byte> bytes)
    {
        if (Ascii.IsValid(bytes))
        {
            return Encoding.ASCII.GetString(bytes);
        }

        if (decoder is null)
        {
            sample.AddRange(NeedsSample ? [.. bytes, (byte)'\n'] : []);
            return Encoding.Latin1.GetString(bytes);
        }

        try
        {
            // A text of fixed width may be cut inside its last letter. Not flushing the decoder drops that part.
            var letters = new char[bytes.Length];
            decoder.Reset();
            return new(letters, 0, decoder.GetChars(bytes, letters, flush: false));
        }
        catch (DecoderFallbackException)
        {
            throw UnknownEncoding;
        }
    }

    /// <summary>Chooses the encoding by the texts that were decoded so far, unless it is known.</summary>
    public void Settle(List<string> notices)
    {
        try
        {
            using var texts = new MemoryStream([.. sample]);
            decoder ??= TextEncodings.Of(texts, null, notices).GetDecoder();
        }
        catch (TableException)
        {
            throw UnknownEncoding;
        }
    }

    private static TableException UnknownEncoding =>
        new(
            "The file's texts are not in an encoding that it names or shows. "
                + "Set the option 'encoding', as to windows-1252 or cp949."
        );
}
