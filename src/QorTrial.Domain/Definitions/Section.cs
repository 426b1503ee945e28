namespace QorTrial.Domain.Definitions;

/// <summary>
/// A mapping with fixed keys. The known keys are those that its reader asks for, so a reader asks for
/// every key before it gives up on any. A key with no value counts as absent.
/// </summary>
internal sealed class Section(Entry entry, MappingNode mapping)
{
    private readonly List<string> _known = [];
    private readonly List<string> _missing = [];

    public Entry Entry => entry;

    public Entry? Optional(string key)
    {
        _known.Add(key);
        return
            mapping.Pairs.FirstOrDefault(pair => pair.Key.Text == key)
                is ({ } found, var value and not ScalarNode { IsNull: true })
            ? entry.Child(found, value)
            : null;
    }

    public Entry? Required(string key)
    {
        var found = Optional(key);
        if (found is null)
        {
            _missing.Add(key);
        }

        return found;
    }

    /// <summary>
    /// The one key given among several that exclude each other; the default, with a fault, unless there is exactly one.
    /// </summary>
    public (string? Key, Entry? Value) OneOf(params string[] keys)
    {
        var given = keys.Select(key => (Key: key, Value: Optional(key))).Where(pair => pair.Value is not null).ToList();
        if (given.Count == 1)
        {
            return given[0];
        }

        (given.LastOrDefault().Value ?? entry).Fault(
            $"Give exactly one of {string.Join(", ", keys[..^1].Select(Quote.Of))} and '{keys[^1]}'."
        );
        return default;
    }

    /// <summary>A misspelt key is one fault: the key that it was meant to be is not also reported as missing.</summary>
    public void ReportKeys()
    {
        foreach (var (key, value) in mapping.Pairs.Where(pair => !_known.Contains(pair.Key.Text)))
        {
            var nearest = entry.Faults.IsFull ? "" : Spelling.Nearest(key.Text, _known);
            if (Spelling.IsClose(key.Text, nearest))
            {
                _missing.Remove(nearest);
            }

            var comma = value is ScalarNode { Plain: true, Text: "" }
                ? " Inside { }, a text with a comma needs quotes."
                : "";
            entry
                .Child(key, value)
                .Fault($"Unknown key {Quote.Of(key.Text)}. The nearest known key is '{nearest}'.{comma}");
        }

        foreach (var key in _missing)
        {
            var blank = mapping.Pairs.FirstOrDefault(pair => pair.Key.Text == key).Key;
            entry.Faults.Add(
                blank?.Line ?? entry.Line,
                Entry.Join(entry.Path, key),
                blank is null ? $"The key '{key}' is missing." : $"'{key}' needs a value."
            );
        }
    }
}
