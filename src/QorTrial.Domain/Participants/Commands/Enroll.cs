using FluentValidation;
using NodaTime;
using QorTrial.Application.Access;
using QorTrial.Domain.Participants.Events;

namespace QorTrial.Domain.Participants.Commands;

/// <summary>Records consent, and enrols an eligible person.</summary>
public sealed record Enroll(LocalDate ConsentedOn, LocalDate EnrolledOn) : ParticipantCommand
{
    internal override Right Right => Right.Enter;

    internal override bool IsStoppedByLock => true;

    internal override IValidator Shape => Shapes.NoRules;

    private bool WasOnRecord { get; init; }

    /// <summary>
    /// No part of a request's body. For someone whom another system enrolled, and found ineligible later: that stands,
    /// with its deviation.
    /// </summary>
    public Enroll EvenIfIneligible() => this with { WasOnRecord = true };

    internal override Decision Decide(Casebook casebook)
    {
        var participant = casebook.Participant;
        if (participant.EnrolledOn is { } enrolled)
        {
            return Refusal.Conflict(
                "already-enrolled",
                "participant",
                $"{Quote.Of(participant.Id)} was enrolled on {enrolled.Iso()}."
            );
        }

        if (participant.FailedCriteria.Count > 0 && !WasOnRecord)
        {
            return Refusal.Conflict(
                "not-eligible",
                "participant",
                $"{Quote.Of(participant.Id)} is excluded by: {string.Join(", ", participant.FailedCriteria)}."
            );
        }

        return RefuseDates(casebook, participant.ScreenedOn)
            ?? new Decision([
                new ConsentGiven(
                    ConsentedOn,
                    casebook.Study.VersionInForce(participant.SiteOn(ConsentedOn), ConsentedOn)
                ),
                new ParticipantEnrolled(EnrolledOn),
            ]);
    }

    internal Refusal? RefuseDates(Casebook casebook, LocalDate screenedOn) =>
        casebook.RefuseFuture("consentedOn", ConsentedOn)
        ?? casebook.RefuseFuture("enrolledOn", EnrolledOn)
        ?? (
            ConsentedOn > EnrolledOn
                ? Refusal.Invalid(
                    "consentedOn",
                    $"Consent must be given on or before the enrollment date, {EnrolledOn.Iso()}."
                )
            : EnrolledOn < screenedOn
                ? Refusal.Conflict(
                    "out-of-order",
                    "enrolledOn",
                    $"Enrollment cannot precede screening, on {screenedOn.Iso()}."
                )
            : null
        );
}
