using NodaTime;

namespace QorTrial.Domain.Participants;

/// <summary>
/// An absence from the study: from the end of <paramref name="Date"/> to the start of <paramref name="ReinstatedOn"/>,
/// or for good.
/// </summary>
public sealed record Withdrawal(LocalDate Date, string Reason, bool Final, bool KeepsFollowUp, LocalDate? ReinstatedOn)
{
    /// <summary>True when no form may be completed on that date.</summary>
    internal bool Bars(LocalDate completedOn) => !KeepsFollowUp && completedOn > Date && !(completedOn >= ReinstatedOn);

    /// <summary>True when a window with that last day is not expected.</summary>
    internal bool Excuses(LocalDate lastDay) => !KeepsFollowUp && lastDay >= Date && !(lastDay >= ReinstatedOn);
}
