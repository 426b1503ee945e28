using System.Collections.Concurrent;
using System.Text;

namespace QorTrial.Tests.LocalPostgres;

/// <summary>
/// Text that one thread may read while another writes, which a <see cref="StringWriter"/> does not allow.
/// </summary>
internal sealed class ProgressLog : TextWriter
{
    private readonly ConcurrentQueue<char> text = new();

    public override Encoding Encoding => Encoding.Unicode;

    public override void Write(char value) => text.Enqueue(value);

    public override string ToString() => new([.. text]);
}
