using System.Text.Json.Serialization;

namespace QorTrial.Application.Audit.Checks;

/// <param name="Events">How many were checked.</param>
/// <param name="Problems">Up to a thousand, the earliest in the history first.</param>
/// <param name="Redactions">How many redactions the history logs.</param>
public sealed record Verification(bool Valid, long Events, IReadOnlyList<AuditProblem> Problems, long Redactions)
{
    /// <summary>Left out if nobody has been randomised.</summary>
    [JsonInclude]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    internal AllocationsChecked? Allocations { get; init; }

    /// <summary>How many of the events are the blind's, which no seal counts.</summary>
    internal long BlindEvents { get; init; }
}

/// <summary>What is wrong, and as much as is known of where.</summary>
/// <param name="Line">In an export.</param>
public sealed record AuditProblem(
    string? Stream,
    long? Version,
    long? Sequence,
    string Message,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] long? Line = null
);

/// <summary>Where an event stands.</summary>
internal readonly record struct EventPlace(string Stream, long Version, long Sequence, long? Line)
{
    public AuditProblem Has(string message) => new(Stream, Version, Sequence, message, Line);
}

/// <summary>Keeps the problems that come earliest in the history.</summary>
internal sealed class Problems
{
    private const int Most = 1000;
    private readonly SortedList<(long Sequence, long Found), AuditProblem> kept = [];
    private long found;

    public bool Any => found > 0;

    public IReadOnlyList<AuditProblem> InOrder => [.. kept.Values];

    /// <param name="near">Where it sorts if it has no sequence of its own. By default, last.</param>
    public void Add(AuditProblem problem, long near = long.MaxValue)
    {
        kept.Add((problem.Sequence ?? near, found++), problem);
        if (kept.Count > Most)
        {
            kept.RemoveAt(Most);
        }
    }
}
