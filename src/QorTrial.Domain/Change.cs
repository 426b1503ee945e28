namespace QorTrial.Domain;

/// <summary>A value before and after. Null is a blank.</summary>
public sealed record Change<T>(T Old, T New);

internal static class Change
{
    /// <summary>Null when nothing changes.</summary>
    public static Change<T>? Between<T>(T old, T @new) =>
        EqualityComparer<T>.Default.Equals(old, @new) ? null : new(old, @new);

    /// <summary>By name, the values that differ. One that is absent is a blank.</summary>
    public static Dictionary<string, Change<T?>> Among<T>(
        IReadOnlyDictionary<string, T> old,
        IReadOnlyDictionary<string, T> @new
    )
        where T : class =>
        @new
            .Keys.Union(old.Keys)
            .Select(name =>
                KeyValuePair.Create(name, new Change<T?>(old.GetValueOrDefault(name), @new.GetValueOrDefault(name)))
            )
            .Where(change => !Equals(change.Value.Old, change.Value.New))
            .ToDictionary();

    /// <summary>The values after the changes.</summary>
    public static Dictionary<string, T> Applied<T>(
        IReadOnlyDictionary<string, T> values,
        IReadOnlyDictionary<string, Change<T?>> changes
    )
        where T : class
    {
        var result = values.Where(value => changes.GetValueOrDefault(value.Key) is not { New: null }).ToDictionary();
        foreach (var (name, change) in changes)
        {
            if (change.New is { } value)
            {
                result[name] = value;
            }
        }
        return result;
    }
}
