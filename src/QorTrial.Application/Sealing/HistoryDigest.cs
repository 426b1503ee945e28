using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using QorTrial.Application.Audit;

namespace QorTrial.Application.Sealing;

/// <summary>
/// What a seal states about the events so far: their RFC 6962 Merkle root, in logarithmic memory, and their locator.
/// </summary>
internal sealed class HistoryDigest
{
    /// <summary>The roots of the complete subtrees, the smallest on top.</summary>
    private readonly Stack<byte[]> peaks = [];

    public long Count { get; private set; }

    public Locator Locator { get; } = new();

    public string Root =>
        Convert.ToHexStringLower(
            Count == 0 ? SHA256.HashData([]) : peaks.Aggregate((right, left) => Node(left, right))
        );

    /// <param name="payload">The hash of the entry's canonical data.</param>
    public void Add(AuditEntry entry, string payload)
    {
        var node = SHA256.HashData(
            Encoding.UTF8.GetBytes(string.Create(CultureInfo.InvariantCulture, $"\0{entry.Sequence}:{entry.Hash}"))
        );
        Locator.Add(entry, payload);
        for (var size = ++Count; size % 2 == 0; size /= 2)
        {
            node = Node(peaks.Pop(), node);
        }

        peaks.Push(node);
    }

    private static byte[] Node(ReadOnlySpan<byte> left, ReadOnlySpan<byte> right) =>
        SHA256.HashData([1, .. left, .. right]);
}
