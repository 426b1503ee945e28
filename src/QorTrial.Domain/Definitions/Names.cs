namespace QorTrial.Domain.Definitions;

/// <summary>
/// The ids of one kind that a file declares. Two may not differ only in letter case, and a reference must match
/// exactly. An id stays declared when the rest of its entry is faulty, so that references to it raise no further
/// faults.
/// </summary>
/// <param name="kind">Such as "site".</param>
internal sealed class Names(string kind, int longest = Entry.LongestId)
{
    private readonly Dictionary<string, (string Id, int Line)> _declared = new(StringComparer.OrdinalIgnoreCase);

    public string? Declare(Entry? entry)
    {
        if (entry?.Id(longest) is not { } id)
        {
            return null;
        }

        if (_declared.TryAdd(id, (id, entry.Line)))
        {
            return id;
        }

        var first = _declared[id];
        entry.Fault(
            $"The {kind} '{id}' is already given on line {first.Line}{(first.Id == id ? "" : $", as '{first.Id}'")}."
        );
        return null;
    }

    public string? Refer(Entry? entry) => entry?.Text() is { } id ? Refer(entry, id) : null;

    /// <summary>For an id that is only a part of the entry's text.</summary>
    public string? Refer(Entry entry, string id)
    {
        if (_declared.TryGetValue(id, out var found) && found.Id == id)
        {
            return id;
        }

        entry.Fault(
            $"There is no {kind} {Quote.Of(id)}.{(entry.Faults.IsFull ? "" : Spelling.Suggest(id, _declared.Values.Select(name => name.Id)))}"
        );
        return null;
    }
}
