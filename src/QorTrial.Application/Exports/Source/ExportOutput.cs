using System.Buffers;

namespace QorTrial.Application.Exports.Source;

/// <summary>
/// Buffers for libraries that write synchronously, which ASP.NET Core forbids on a response. Disposing sends nothing,
/// so a library that closes its tags or its archive after a failure cannot make a cut-off file look whole.
/// </summary>
internal sealed class ExportOutput(Stream destination, CancellationToken cancellation) : Stream
{
    private const int ChunkBytes = 64 * 1024;

    private readonly ArrayBufferWriter<byte> waiting = new(2 * ChunkBytes);

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    /// <summary>Call it after each small part, to keep memory bounded.</summary>
    public ValueTask SendIfFullAsync() => waiting.WrittenCount < ChunkBytes ? ValueTask.CompletedTask : SendAsync();

    public async ValueTask SendAsync()
    {
        await destination.WriteAsync(waiting.WrittenMemory, cancellation);
        waiting.ResetWrittenCount();
    }

    public override void Write(ReadOnlySpan<byte> buffer) => waiting.Write(buffer);

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default)
    {
        Write(buffer.Span);
        return ValueTask.CompletedTask;
    }

    public override void Flush() { }

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();
}
