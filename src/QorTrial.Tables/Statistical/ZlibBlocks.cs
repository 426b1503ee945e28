using System.IO.Compression;
using QorTrial.Application.Tables;

namespace QorTrial.Tables.Statistical;

/// <summary>The cases of a zsav file, unpacked. They lie in blocks, which a list at the file's end describes.</summary>
internal sealed class ZlibBlocks : IDisposable
{
    private const int EntryBytes = 24;

    private readonly Stream file;
    private readonly ByteReader list;
    private ZLibStream? block;
    private int blocksLeft;

    /// <summary>How far the current block has been read. Other readers move the file's own position.</summary>
    private long position;
    private long bytesLeft;

    /// <param name="header">Stands on the header of the blocks.</param>
    public ZlibBlocks(Stream file, ByteReader header, TableLimits limits)
    {
        header.Skip(sizeof(long));
        (this.file, list) = (file, header.At(header.Unsigned(sizeof(long))));
        list.Skip(EntryBytes - sizeof(int));
        blocksLeft = list.Int32();

        // No block is ever unpacked beyond the size that the list states for it.
        var (sizes, unpacked) = (list.At(list.Position), 0L);
        for (var left = blocksLeft; left > 0; left--)
        {
            unpacked += EntryOf(sizes).Bytes;
        }

        if (unpacked > limits.UnpackedBytes)
        {
            throw limits.TooMuchUnpacked("file");
        }
    }

    /// <summary>Gives 0 after the last block.</summary>
    public int Read(Span<byte> buffer)
    {
        while (bytesLeft == 0)
        {
            if (blocksLeft <= 0)
            {
                return 0;
            }

            blocksLeft--;
            (position, bytesLeft) = EntryOf(list);
            list.Require(position >= 0 && position < file.Length);
            block?.Dispose();
            block = null;
        }

        try
        {
            file.Position = position;
            block ??= new(file, CompressionMode.Decompress, leaveOpen: true);
            var count = block.Read(buffer[..(int)Math.Min(buffer.Length, bytesLeft)]);
            bytesLeft -= count;

            // Reading past the block's last byte makes zlib compare its checksum.
            list.Require(count > 0 && (bytesLeft > 0 || block.ReadByte() < 0));
            position = file.Position;
            return count;
        }
        catch (Exception failure) when (failure is InvalidDataException or IOException)
        {
            throw list.Damaged;
        }
    }

    public void Dispose() => block?.Dispose();

    private static (long Position, long Bytes) EntryOf(ByteReader list)
    {
        list.Skip(sizeof(long));
        var entry = (list.Unsigned(sizeof(long)), list.Unsigned(sizeof(int)));
        list.Skip(sizeof(int));
        return entry;
    }
}
