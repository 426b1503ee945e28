using System.Numerics;
using QorTrial.Store.Database;

namespace QorTrial.Application.Views;

/// <summary>What one participant adds to one counter of one site.</summary>
internal readonly record struct Count(string Site, string Key, BigInteger Amount);

/// <summary>
/// One site's counters for one view. They are whole numbers, so taking a contribution out again is exact, and any order
/// of events gives the same tally.
/// </summary>
public sealed record Tally(string Id, Dictionary<string, BigInteger> Counts)
{
    internal static readonly DocumentTable Table = new("tally");

    internal BigInteger this[string key] => Counts.GetValueOrDefault(key);

    internal static string IdOf(string view, string study, string site) => $"{view}/{study}/{site}";

    internal static Tally Sum(IEnumerable<Tally> tallies)
    {
        var sum = new Tally("", []);
        foreach (var tally in tallies)
        {
            sum.Add(tally);
        }

        return sum;
    }

    internal void Add(Tally other)
    {
        foreach (var (key, amount) in other.Counts)
        {
            Add(key, amount);
        }
    }

    /// <summary>A counter that reaches zero is dropped.</summary>
    internal void Add(string key, BigInteger amount)
    {
        if ((Counts[key] = this[key] + amount).IsZero)
        {
            Counts.Remove(key);
        }
    }
}
