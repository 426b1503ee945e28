using System.Collections.Immutable;
using NodaTime;

namespace QorTrial.Domain.Alerts;

/// <summary>
/// A run of alerts about history, for one rule. A few cases are told one by one; a flood gets a summary.
/// </summary>
public sealed record Burst(
    Instant Started,
    Instant Last,
    long LongestPauseSeconds,
    int Alerts,
    ImmutableHashSet<string> Participants
)
{
    /// <summary>An alert about history waits this long, which is enough to see that a script is at work.</summary>
    public static readonly Duration Settling = Duration.FromSeconds(3);

    private const int FewAlerts = 30;
    private const int FewParticipants = 3;
    private static readonly Duration ShortestQuiet = Duration.FromSeconds(15);
    private static readonly Duration LongestQuiet = Duration.FromMinutes(15);
    private static readonly Duration LongestRun = Duration.FromHours(8);

    public static Burst From(Instant start) => new(start, start, 0, 0, []);

    public bool IsFlood() => Alerts > FewAlerts && Participants.Count > FewParticipants;

    /// <summary>
    /// When it is over unless more comes. A flood's own pace says what a pause is: seconds for a script, minutes for a
    /// typist.
    /// </summary>
    public Instant Ends() =>
        Instant.Min(
            Started + LongestRun,
            Last
                + (
                    IsFlood()
                        ? Duration.Min(
                            Duration.Max(Duration.FromSeconds(5 * LongestPauseSeconds), ShortestQuiet),
                            LongestQuiet
                        )
                        : LongestQuiet
                )
        );

    public Burst With(string participant, Instant at) =>
        new(
            Started,
            Instant.Max(Last, at),
            Math.Max(LongestPauseSeconds, (long)(at - Last).TotalSeconds),
            Alerts + 1,
            Participants.Add(participant)
        );
}
