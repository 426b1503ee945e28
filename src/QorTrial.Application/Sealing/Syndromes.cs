using System.Buffers.Binary;
using System.Numerics;

namespace QorTrial.Application.Sealing;

/// <summary>
/// Reed–Solomon syndromes: the sums of weight × sequence^j, modulo a prime. Where two sets of weights differ at a few
/// sequences, the difference of their sums gives those sequences back.
/// </summary>
/// <param name="most">How many differences can be told.</param>
internal sealed class Syndromes(int most)
{
    private const ulong Prime = (1UL << 61) - 1;

    /// <summary>Two for each difference, and two more, which tell too many differences from just enough.</summary>
    private readonly ulong[] sums = new ulong[2 * (most + 1)];

    public int Bytes => 8 * sums.Length;

    /// <summary>The weight that stands for two at one sequence.</summary>
    public static ulong Join(ulong left, ulong right) => Plus(left % Prime, right % Prime);

    public void Add(long sequence, ulong weight)
    {
        var (term, x) = (weight % Prime, (ulong)sequence % Prime);
        for (var power = 0; power < sums.Length; power++, term = Times(term, x))
        {
            sums[power] = Plus(sums[power], term);
        }
    }

    public byte[] Encode()
    {
        var bytes = new byte[Bytes];
        for (var power = 0; power < sums.Length; power++)
        {
            BinaryPrimitives.WriteUInt64BigEndian(bytes.AsSpan(8 * power), sums[power]);
        }

        return bytes;
    }

    /// <summary>
    /// The sequences, up to the last, at which these weights differ from the encoded ones. None if there are too many
    /// to tell.
    /// </summary>
    public List<long> Differences(byte[] theirs, long last)
    {
        var polynomial = ShortestRecurrence([
            .. sums.Select(
                (sum, power) => Minus(sum, BinaryPrimitives.ReadUInt64BigEndian(theirs.AsSpan(8 * power)) % Prime)
            ),
        ]);
        var (roots, degree) = (new List<long>(), polynomial.Length - 1);
        for (var x = 1L; degree <= most && x <= last && roots.Count < degree; x++)
        {
            var value = 0UL;
            foreach (var coefficient in polynomial)
            {
                value = Plus(Times(value, (ulong)x), coefficient);
            }

            if (value == 0)
            {
                roots.Add(x);
            }
        }

        return roots.Count == degree ? roots : [];
    }

    /// <summary>
    /// Berlekamp–Massey. Read from the highest power down, the result has the differing sequences as its roots.
    /// </summary>
    private static ulong[] ShortestRecurrence(ulong[] syndromes)
    {
        var current = new ulong[syndromes.Length + 1];
        current[0] = 1;
        var (previous, previousError, length, shift) = (current.ToArray(), 1UL, 0, 1);
        for (var step = 0; step < syndromes.Length; step++, shift++)
        {
            var error = Enumerable
                .Range(0, length + 1)
                .Aggregate(0UL, (sum, back) => Plus(sum, Times(current[back], syndromes[step - back])));
            if (error == 0)
            {
                continue;
            }

            var (before, scale) = (
                current.ToArray(),
                Times(error, (ulong)BigInteger.ModPow(previousError, Prime - 2, Prime))
            );
            for (var index = shift; index < current.Length; index++)
            {
                current[index] = Minus(current[index], Times(scale, previous[index - shift]));
            }

            if (2 * length <= step)
            {
                (previous, previousError, length, shift) = (before, error, step + 1 - length, 0);
            }
        }

        return current[..(length + 1)];
    }

    private static ulong Plus(ulong left, ulong right) => left + right >= Prime ? left + right - Prime : left + right;

    private static ulong Minus(ulong left, ulong right) => Plus(left, Prime - right);

    private static ulong Times(ulong left, ulong right)
    {
        var high = Math.BigMul(left, right, out var low);
        return Plus(low & Prime, (high << 3) | (low >> 61));
    }
}
