namespace QorTrial.Domain;

/// <summary>A value before and after. Null is a blank.</summary>
public sealed record Change<T>(T Old, T New);

internal static class Change
{
    /// <summary>Null when nothing changes.</summary>
    public static Change<T>? Between<T>(T old, T @new) =>
        EqualityComparer<T>.Default.Equals(old, @new) ? null : new(old, @new);
}
