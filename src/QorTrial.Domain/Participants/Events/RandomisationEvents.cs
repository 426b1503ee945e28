using NodaTime;
using QorTrial.Application.Audit;
using QorTrial.Domain.Allocation;
using QorTrial.Domain.Events;
using QorTrial.Domain.Protocols;

namespace QorTrial.Domain.Participants.Events;

/// <summary>The participant was allocated to an arm.</summary>
/// <param name="Digest">The hash of the <see cref="ArmAllocated"/> that the blind's stream got with this event.</param>
/// <param name="Arm">Null in a double-blind study.</param>
[StoredAs("participant_randomised")]
internal sealed record ParticipantRandomised(
    int Number,
    LocalDate Date,
    AllocationMethod Method,
    int ProtocolVersion,
    IReadOnlyDictionary<string, string> Strata,
    string Digest,
    string? Arm
) : ParticipantEvent, IParticipantEvent
{
    /// <summary>What the digest stands for. It is here only between the decision and its commit.</summary>
    internal ArmAllocated? Allocation { get; init; }

    /// <summary>Likewise: the rows left in the list's stratum, if they are so few that a warning is due.</summary>
    internal int? FewRowsLeft { get; init; }

    bool IParticipantEvent.ChangesSignedData => true;

    Exported IParticipantEvent.InExports => new Exported.AsData(Reason: null);

    Sentence IStoredEvent.Describe(Terms terms) =>
        new(
            $"The participant was randomised{(Method == AllocationMethod.External ? " by another system" : "")} "
                + $"on {Terms.Day(Date)}, as number {Number}.",
            null,
            [
                Arm is null ? null : new ValueChange("arm", null, terms.Arm(Arm)),
                .. Strata
                    .OrderBy(level => level.Key, StringComparer.Ordinal)
                    .Select(level => new ValueChange($"stratum {level.Key}", null, level.Value)),
            ]
        );
}

/// <summary>The participant should not have been randomised. They stay in their arm.</summary>
[StoredAs("randomisation_marked_in_error")]
internal sealed record RandomisationMarkedInError(FreeText Reason) : ParticipantEvent, IParticipantEvent
{
    bool IParticipantEvent.ChangesSignedData => true;

    Exported IParticipantEvent.InExports => new Exported.AsData(Reason);

    Sentence IStoredEvent.Describe(Terms terms) =>
        new("The randomisation was marked as made in error. The participant stays in their arm.", Reason);
}

/// <summary>An investigator was shown the participant's arm. The event does not say which it was.</summary>
[StoredAs("participant_unblinded")]
internal sealed record ParticipantUnblinded(LocalDate Date, FreeText Reason) : ParticipantEvent, IParticipantEvent
{
    bool IParticipantEvent.ChangesSignedData => false;

    Exported IParticipantEvent.InExports => new Exported.AsData(Reason);

    Sentence IStoredEvent.Describe(Terms terms) =>
        new("The blind was broken for this participant, and the arm was shown to the investigator.", Reason);
}
