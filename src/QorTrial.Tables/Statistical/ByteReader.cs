using System.Buffers.Binary;
using System.Text;
using QorTrial.Application.Tables;

namespace QorTrial.Tables.Statistical;

/// <summary>Fills as much of the buffer as it can with the bytes at that position, and gives their number.</summary>
internal delegate int ByteSource(Span<byte> buffer, long position);

/// <summary>
/// Reads a binary file from a position of its own, so that several readers can share one stream. It takes memory only
/// for bytes that the file really has, whatever size the file claims.
/// </summary>
/// <param name="format">How a fault names the file's format.</param>
internal sealed class ByteReader(ByteSource source, long length, string format)
{
    private byte[] buffer = new byte[1 << 12];
    private long bufferStart;
    private int used;
    private int filled;

    public bool IsBigEndian { get; set; }

    public long Position
    {
        get => bufferStart + used;
        set
        {
            Require(value >= 0 && value <= length);
            (bufferStart, used, filled) =
                value >= bufferStart && value <= bufferStart + filled
                    ? (bufferStart, (int)(value - bufferStart), filled)
                    : (value, 0, 0);
        }
    }

    public long Remaining => length - Position;

    public TableException Damaged =>
        new($"This {format} file is damaged or cut off. Save it again, or save it as CSV.");

    public static ByteReader Of(Stream file, string format) =>
        new(
            (buffer, position) =>
            {
                file.Position = position;
                return file.Read(buffer);
            },
            file.Length,
            format
        );

    /// <summary>Another reader of the same file.</summary>
    public ByteReader At(long position) =>
        new(source, length, format) { IsBigEndian = IsBigEndian, Position = position };

    /// <summary>
    /// A reader of other bytes that belong to the same file, such as its data once they are unpacked.
    /// </summary>
    public ByteReader Over(ByteSource other) => new(other, long.MaxValue, format) { IsBigEndian = IsBigEndian };

    public void Require(bool isSound)
    {
        if (!isSound)
        {
            throw Damaged;
        }
    }

    /// <summary>True if that many bytes follow.</summary>
    public bool Has(long count) => count >= 0 && (count <= filled - used || Fill(count));

    /// <summary>Valid until the next read.</summary>
    public ReadOnlySpan<byte> Bytes(long count)
    {
        Require(Has(count));
        used += (int)count;
        return buffer.AsSpan(used - (int)count, (int)count);
    }

    public void Skip(long count)
    {
        Require(count >= 0 && count <= Remaining);
        Position += count;
    }

    public byte Byte() => Bytes(1)[0];

    /// <summary>A whole number with no sign, of 1 to 8 bytes. One of 8 bytes may come out negative.</summary>
    public long Unsigned(int size)
    {
        var bytes = Bytes(size);
        var value = 0L;
        for (var index = 0; index < size; index++)
        {
            value = (value << 8) | bytes[IsBigEndian ? index : size - 1 - index];
        }

        return value;
    }

    public int Int32() => (int)Unsigned(sizeof(int));

    public double Double() => DoubleOf(Bytes(sizeof(double)));

    public double DoubleOf(ReadOnlySpan<byte> bytes) =>
        IsBigEndian ? BinaryPrimitives.ReadDoubleBigEndian(bytes) : BinaryPrimitives.ReadDoubleLittleEndian(bytes);

    /// <summary>Moves past that ASCII text if it comes next.</summary>
    public bool Takes(string text)
    {
        var found = Has(text.Length) && Ascii.Equals(buffer.AsSpan(used, text.Length), text);
        used += found ? text.Length : 0;
        return found;
    }

    public void Expect(string text) => Require(Takes(text));

    private bool Fill(long count)
    {
        if (count > Math.Min(Remaining, Array.MaxLength))
        {
            return false;
        }

        var next = count > buffer.Length ? new byte[count] : buffer;
        buffer.AsSpan(used, filled - used).CopyTo(next);
        (buffer, bufferStart, filled, used) = (next, bufferStart + used, filled - used, 0);
        while (filled < count && source(buffer.AsSpan(filled), bufferStart + filled) is > 0 and var read)
        {
            filled += read;
        }

        return filled >= count;
    }
}
