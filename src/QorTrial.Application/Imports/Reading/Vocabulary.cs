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

    /// <summary>
    /// A number that the file labels is known by its label, and only failing that by the number itself.
    /// </summary>
    public string? Find(TableReader table, int column)
    {
        var label = table.LabelOf(column);
        if (label is not null && Find(label) is { } labelled)
        {
            return labelled;
        }

        var found = Find(table[column]);
        if (label is not null && found is not null)
        {
            table.Warn(
                $"The column {Quote.Of(table.Header[column])} has value labels that name no {what} of the study, "
                    + "and those were read by their numbers."
            );
        }

        return found;
    }

    /// <summary>Null for a blank, and also, after recording a fault, for an unknown name.</summary>
    /// <param name="mayBeMissing">
    /// True for a value that a file may lack, so that the fault suggests a code for that.
    /// </param>
    public string? Read(TableReader table, int? column, bool mayBeMissing = false)
    {
        var found = column is null ? null : Find(table, column.Value);
        if (found is null && column is { } given && !table.IsBlank(given))
        {
            table.Fault(
                given,
                Unknown(table.Shown(given).ToString()).Faults[0].Message
                    + (mayBeMissing ? Cells.MissingCodeHint(table[given]) : "")
            );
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
