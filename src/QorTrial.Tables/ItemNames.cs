using QorTrial.Application.Tables;
using QorTrial.Domain.Instruments;

namespace QorTrial.Tables;

/// <summary>
/// The column names that stand for an instrument's items: an item's id, or a prefix and its number, as in Q01 and
/// cesd_1.
/// </summary>
internal sealed class ItemNames
{
    private const string Digits = "0123456789";

    /// <summary>What stands between two numbers in a name's key.</summary>
    private const char Joint = '_';

    private static readonly string[] Plain = ["q", "item", "question"];

    private readonly Instrument instrument;
    private readonly string[] keys;
    private readonly string[] numbers;
    private readonly List<string> prefixes = [];

    public ItemNames(Instrument instrument, string? ownPrefix)
    {
        this.instrument = instrument;
        keys = [.. instrument.Items.Select(item => TableReader.KeyOf(item.Id))];
        var stems = Array.ConvertAll(keys, key => key.AsSpan().TrimEnd(Digits + Joint).ToString());

        // Where ids run a1, a2, b1, a number alone names no item.
        numbers = Array.TrueForAll(stems, stem => stem == stems[0])
            ? Array.ConvertAll(keys, key => key[stems[0].Length..].TrimStart('0'))
            : [];
        var id = TableReader.KeyOf(instrument.Id);
        var unversioned = id is [_, .., 'v', >= '0' and <= '9'] ? id[..^2] : id;
        string[] names = ownPrefix is null
            ? [id, unversioned, unversioned.AsSpan().TrimEnd(Digits).ToString()]
            : [TableReader.KeyOf(ownPrefix)];
        foreach (var name in names)
        {
            // After a name that ends in a digit, qor40_1 and qor401 are both item 1. But a prefix given as Q1_ must not
            // take Q11.
            prefixes.AddRange(
                name is not [.., >= '0' and <= '9'] ? [name]
                : ownPrefix is [.., var last] && !char.IsLetterOrDigit(last) ? [name + Joint]
                : [name, name + Joint]
            );
            prefixes.AddRange(Plain.Select(plain => name + plain));
        }

        Named = prefixes.Count;
        prefixes.AddRange(ownPrefix is null ? [.. Plain, stems[0], ""] : []);
    }

    /// <summary>
    /// A family is a set of names with the same prefix. Those numbered below this one contain the instrument's name, so
    /// they are surer matches than a plain q1.
    /// </summary>
    public int Named { get; }

    /// <summary>
    /// The item's position, and a number that the names with the same prefix share; null if the name is no item's.
    /// </summary>
    public (int Item, int Family)? Match(string name)
    {
        var key = TableReader.KeyOf(name);
        for (var family = 0; family < prefixes.Count && key.Length > 0; family++)
        {
            if (
                key.StartsWith(prefixes[family], StringComparison.Ordinal)
                && ItemOf(key[prefixes[family].Length..], prefixes[family]) is >= 0 and var item
            )
            {
                return (item, family);
            }
        }

        return null;
    }

    /// <summary>True for a name such as q16 beside an instrument that ends at q15.</summary>
    public bool IsBeyond(string name, int family) =>
        TableReader.KeyOf(name) is var key
        && prefixes[family].Length > 0
        && key == $"{prefixes[family]}{instrument.Items.Count + 1}"
        && Match(name) is null;

    private int ItemOf(string rest, string prefix) =>
        rest.Length == 0 ? (keys.Length == 1 && prefix == prefixes[0] ? 0 : -1)
        : Array.IndexOf(keys, rest) is >= 0 and var byId ? byId
        : prefix.Length > 0 && rest.TrimStart('0') is { Length: > 0 } number ? Array.IndexOf(numbers, number)
        : -1;
}
