using System.Numerics;
using System.Security.Cryptography;
using System.Text;

namespace QorTrial.Domain.Allocation;

/// <summary>
/// The source of every draw, as docs/audit-format.md defines it. A draw is a keyed hash of what it is for, so anyone
/// who has the seed gets the same result in any language, and nobody who lacks it can foresee one.
/// </summary>
/// <param name="text">64 hexadecimal digits. The key is this text, not the bytes that it spells.</param>
internal sealed class Seed(string text)
{
    private readonly byte[] key = Encoding.UTF8.GetBytes(text);

    /// <summary>
    /// A whole number from 0 up to, and without, the bound. The hash has 256 bits, so the remainder favours no number
    /// to any degree that could be measured.
    /// </summary>
    public int Below(int bound, string label) =>
        (int)(
            new BigInteger(HMACSHA256.HashData(key, Encoding.UTF8.GetBytes(label)), isUnsigned: true, isBigEndian: true)
            % bound
        );

    /// <summary>The position of one of the weights, each with a chance in proportion to it.</summary>
    public int Among(IReadOnlyList<int> weights, string label)
    {
        var (left, position) = (Below(weights.Sum(), label), 0);
        while ((left -= weights[position]) >= 0)
        {
            position++;
        }

        return position;
    }
}
