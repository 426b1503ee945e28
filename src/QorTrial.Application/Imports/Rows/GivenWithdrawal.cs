using NodaTime;
using QorTrial.Domain;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Participants.Commands;
using QorTrial.Domain.Participants.Events;

namespace QorTrial.Application.Imports.Rows;

/// <summary>
/// A withdrawal as a row gives it. One that differs from the stored one is corrected as by hand: reversed, and entered
/// anew.
/// </summary>
internal sealed record GivenWithdrawal(LocalDate Date, string Reason, string? Note, LocalDate? ReinstatedOn)
{
    /// <param name="why">The row's reason for changes.</param>
    public void Enter(ParticipantImport import, string? why)
    {
        var known = import.Participant.Withdrawals;
        var same = known.Find(withdrawal => (withdrawal.Date, withdrawal.Reason) == (Date, Reason));
        var differs =
            same is null
            || (same == known[^1] && same.ReinstatedOn is { } back && ReinstatedOn is { } given && back != given);
        if (differs && (import.WasUndone<ParticipantWithdrawn>() || !Withdraw(import, known.LastOrDefault())))
        {
            return;
        }

        if (
            ReinstatedOn is { } date
            && (differs || same!.ReinstatedOn is null)
            && !import.WasUndone<ParticipantReinstated>()
        )
        {
            import.Apply(new Reinstate(date, why ?? "As the imported file has it."), _ => "reinstatedOn");
        }
    }

    private bool Withdraw(ParticipantImport import, Withdrawal? latest)
    {
        var replaces =
            latest is not null
            && (latest.KeepsFollowUp ? latest.Reason == Reason : latest.Date == Date || !(latest.ReinstatedOn <= Date));
        if (
            replaces
            && (
                import.ReasonFor(DifferencesFrom(latest!)) is not { } reason
                || !import.Apply(new ReverseWithdrawal(reason))
            )
        )
        {
            return false;
        }

        return import.Apply(new Withdraw(Date, Reason, Note), field => field switch
            {
                "reason" => "withdrawalReason",
                "note" => "withdrawalNote",
                _ => "withdrawnOn",
            });
    }

    private List<Difference> DifferencesFrom(Withdrawal known)
    {
        List<Difference> all =
        [
            new("withdrawnOn", known.Date.Iso(), Date.Iso()),
            new("withdrawalReason", known.Reason, Reason),
            new("reinstatedOn", known.ReinstatedOn?.Iso(), ReinstatedOn?.Iso()),
        ];
        return all.FindAll(difference => difference.Old != difference.New);
    }
}
