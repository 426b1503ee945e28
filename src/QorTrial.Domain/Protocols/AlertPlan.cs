using NodaTime;

namespace QorTrial.Domain.Protocols;

/// <summary>
/// What a protocol wants people to be told of, beyond its deviations. Who is told is no part of the protocol.
/// </summary>
/// <param name="RemindBefore">How long before a window closes its site is reminded.</param>
/// <param name="EscalateAfter">How long a major deviation may stay open.</param>
public sealed record AlertPlan(Duration RemindBefore, Duration EscalateAfter, IReadOnlyList<ScoreRule> Scores)
{
    public static readonly AlertPlan Default = new(Duration.FromHours(24), Duration.FromHours(72), []);
}

public enum ScoreCondition
{
    AtLeast,
    AtMost,

    /// <summary>Worse than at an earlier visit by more than the limit.</summary>
    WorseSince,
}

/// <param name="Since">The earlier visit of <see cref="ScoreCondition.WorseSince"/>.</param>
/// <param name="Visits">Null watches every visit.</param>
public sealed record ScoreRule(
    string Id,
    string Instrument,
    string Scale,
    ScoreCondition Condition,
    decimal Limit,
    string? Since,
    IReadOnlyList<string>? Visits,
    Severity Severity
);
