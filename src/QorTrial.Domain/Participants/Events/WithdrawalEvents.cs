using NodaTime;
using QorTrial.Application.Audit;
using QorTrial.Domain.Events;

namespace QorTrial.Domain.Participants.Events;

/// <summary>The participant dropped out, for one of the protocol's reasons, whose terms are pinned here.</summary>
[StoredAs("participant_withdrawn")]
public sealed record ParticipantWithdrawn(LocalDate Date, string Reason, bool Final, bool KeepsFollowUp, FreeText? Note)
    : ParticipantEvent,
        IParticipantEvent
{
    bool IParticipantEvent.ChangesSignedData => true;

    Exported IParticipantEvent.InExports => new Exported.AsData(Note);

    Sentence IStoredEvent.Describe(Terms terms) =>
        new(
            $"The participant withdrew on {Terms.Day(Date)} ({terms.WithdrawalReason(Reason)}){(KeepsFollowUp ? ", and stays in follow-up" : "")}.",
            Note
        );
}

/// <summary>The latest withdrawal was entered in error, and counts as never having happened.</summary>
[StoredAs("withdrawal_reversed")]
public sealed record WithdrawalReversed(Withdrawal Withdrawal, FreeText Reason) : ParticipantEvent, IParticipantEvent
{
    bool IParticipantEvent.ChangesSignedData => true;

    Exported IParticipantEvent.InExports => new Exported.AsData(Reason);

    Sentence IStoredEvent.Describe(Terms terms) =>
        new(
            "A withdrawal that was entered in error was reversed.",
            Reason,
            new ValueChange(
                "withdrawal",
                $"{Terms.Day(Withdrawal.Date)} ({terms.WithdrawalReason(Withdrawal.Reason)})",
                null
            )
        );
}

/// <summary>A withdrawn participant came back, and is followed again from a date on.</summary>
[StoredAs("participant_reinstated")]
public sealed record ParticipantReinstated(LocalDate Date, FreeText Reason) : ParticipantEvent, IParticipantEvent
{
    bool IParticipantEvent.ChangesSignedData => true;

    Exported IParticipantEvent.InExports => new Exported.AsData(Reason);

    Sentence IStoredEvent.Describe(Terms terms) =>
        new($"The participant was reinstated from {Terms.Day(Date)}.", Reason);
}
