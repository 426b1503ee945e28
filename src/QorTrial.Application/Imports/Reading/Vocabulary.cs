using QorTrial.Application.Tables;
using QorTrial.Domain;
using QorTrial.Tables;

namespace QorTrial.Application.Imports.Reading;

/// <summary>
/// The ids that a cell may name, by the id or by another name, in any letter case and spacing that leaves no doubt.
/// </summary>
/// <param name="what">Such as "site".</param>
internal sealed class Vocabulary(string what, IEnumerable<(string Id, string Name)> known)
{
    private readonly List<string> ids = [.. known.Select(entry => entry.Id).Distinct()];
    private readonly ILookup<string, string> byName = known
        .SelectMany(entry => new[] { entry.Id, entry.Name }, (entry, name) => (Key: KeyOf(name), entry.Id))
        .Distinct()
        .ToLookup(entry => entry.Key, entry => entry.Id);

    public Vocabulary(string what, IEnumerable<string> ids)
        : this(what, ids.Select(id => (id, id))) { }

    public IReadOnlyList<string> Ids => ids;

    /// <summary>Null if the text names none, or several.</summary>
    public string? Find(ReadOnlySpan<char> text)
    {
        foreach (var id in ids)
        {
            if (text.SequenceEqual(id))
            {
                return id;
            }
        }

        var key = KeyOf(text.ToString());
        return byName[key].ToList() is [var only] ? only : null;
    }

    /// <summary>Null for a blank, and also, after recording a fault, for an unknown name.</summary>
    public string? Read(TableReader table, int? column)
    {
        var found = column is null ? null : Find(table[column.Value]);
        if (found is null && column is { } given && !table.IsBlank(given))
        {
            table.Fault(given, Unknown(table[given].ToString()).Faults[0].Message);
        }

        return found;
    }

    public Refusal Unknown(string text) => Refusal.Unknown(what, text, ids);

    /// <summary>A program that took a code for a number may have written 1 as 1.0.</summary>
    private static string KeyOf(string name) =>
        string.Concat(name.Where(letter => !char.IsWhiteSpace(letter))).ToLowerInvariant() switch
        {
            var text when TableScan.IsWholeWithPoint(text) => text[..^2],
            var text => text,
        };
}
