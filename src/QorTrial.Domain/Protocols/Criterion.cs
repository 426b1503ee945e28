using QorTrial.Domain.Logic;

namespace QorTrial.Domain.Protocols;

/// <summary>What must hold of one field for a person to be eligible. The limits are inclusive.</summary>
/// <param name="OneOf">
/// The values that pass; empty when only limits apply. A file's <c>equals</c> is a list of one.
/// </param>
public sealed record Criterion(
    string Id,
    string Text,
    string Field,
    decimal? Min,
    decimal? Max,
    IReadOnlyList<FieldValue> OneOf
)
{
    /// <summary>
    /// If given, this is the whole condition, and <see cref="Field"/> is the first field that it names.
    /// </summary>
    internal Expression? Require { get; init; }

    public bool IsMetBy(FieldValue value) =>
        (Min is null || value.Number >= Min)
        && (Max is null || value.Number <= Max)
        && (OneOf.Count == 0 || OneOf.Contains(value));
}
