using NodaTime;

namespace QorTrial.Domain.Protocols;

/// <param name="Offset">From the anchor, which is day 0, to the target day: either days or months.</param>
/// <param name="EarlyDays">Days before the target that are still inside the window.</param>
/// <param name="LateDays">Days after the target that are still inside the window.</param>
/// <param name="From">Site time at which the window opens on its first day; the start of the day if null.</param>
/// <param name="Until">Site time at which the window closes on its last day; the end of the day if null.</param>
public sealed record Visit(
    string Id,
    Anchor Anchor,
    Period Offset,
    int EarlyDays,
    int LateDays,
    LocalTime? From,
    LocalTime? Until,
    Gap? After,
    Severity Severity,
    IReadOnlyList<string> Instruments
)
{
    /// <summary>Stands in for the visit of a log's rows, which have none. Its id is empty.</summary>
    internal static readonly Visit OfLogs = Unscheduled("", []);

    /// <summary>True if it happens any number of times. Its anchor and its window then mean nothing.</summary>
    internal bool IsUnscheduled { get; private init; }

    internal static Visit Unscheduled(string id, IReadOnlyList<string> instruments) =>
        new(
            id,
            new(AnchorKind.Enrollment, "enrollment"),
            Period.Zero,
            0,
            0,
            null,
            null,
            null,
            Severity.Minor,
            instruments
        )
        {
            IsUnscheduled = true,
        };
}

public enum AnchorKind
{
    Enrollment,
    Milestone,
    Visit,
    Randomisation,
}

/// <param name="Name">The milestone or the visit; otherwise "enrollment" or "randomisation".</param>
public sealed record Anchor(AnchorKind Kind, string Name)
{
    /// <summary>As a protocol file writes it.</summary>
    public override string ToString() => Kind == AnchorKind.Visit ? $"visit:{Name}" : Name;
}

/// <summary>The least time since the same instrument was completed at another visit.</summary>
public sealed record Gap(string Visit, decimal Hours)
{
    public Duration Least => Duration.FromSeconds((long)(Hours * 3600));
}

public enum Severity
{
    Minor,
    Major,
}
