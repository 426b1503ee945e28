using FluentValidation;
using NodaTime;
using QorTrial.Application.Access;
using QorTrial.Domain.Participants.Events;

namespace QorTrial.Domain.Participants.Commands;

/// <summary>
/// Puts right a mistyped date of screening, first consent or enrollment. Dates that are left out stay.
/// </summary>
public sealed record CorrectEntryDates(
    string Reason,
    LocalDate? ScreenedOn = null,
    LocalDate? ConsentedOn = null,
    LocalDate? EnrolledOn = null
) : ParticipantCommand
{
    internal override Right Right => Right.Enter;

    internal override bool IsStoppedByLock => true;

    internal override IValidator Shape =>
        Shapes.Of<CorrectEntryDates>(rules => rules.RuleFor(command => command.Reason).RequiredText());

    internal override Decision Decide(Casebook casebook)
    {
        var participant = casebook.Participant;
        var screenedOn = ScreenedOn ?? participant.ScreenedOn;
        if (
            (
                casebook.RefuseFuture("screenedOn", screenedOn)
                ?? RefuseEnrollment(casebook, screenedOn)
                ?? RefuseOvertaking(participant)
            ) is
            { } refusal
        )
        {
            return refusal;
        }

        var corrected = new EntryDatesCorrected(
            Between(participant.ScreenedOn, ScreenedOn),
            Between(participant.ConsentedOn, ConsentedOn),
            Between(participant.EnrolledOn, EnrolledOn),
            Reason
        );
        return corrected is { ScreenedOn: null, ConsentedOn: null, EnrolledOn: null }
            ? Decision.Nothing
            : Repin(casebook, corrected);
    }

    /// <summary>
    /// A date that moves across an adoption takes the version in force on the new date, as if it had been typed
    /// correctly.
    /// </summary>
    private static Decision Repin(Casebook casebook, EntryDatesCorrected corrected)
    {
        var (study, participant) = (casebook.Study, casebook.Participant);
        Change<int>? Repinned(int version, LocalDate date) =>
            Change.Between(version, study.VersionInForce(participant.SiteOn(date), date));

        var screening = corrected.ScreenedOn is { } screened
            ? Repinned(participant.ScreeningVersion, screened.New)
            : null;
        var consent = corrected.ConsentedOn is { } consented
            ? Repinned(participant.Consents[0].ProtocolVersion, consented.New)
            : null;
        if (screening is null && consent is null)
        {
            return corrected;
        }

        var eligibility = Eligibility.Of(
            study,
            participant,
            screening?.New ?? participant.ScreeningVersion,
            casebook.With([corrected]).Participant.FieldsAsForm()
        );
        return eligibility.Blanks.ToList() is { Count: > 0 } blanks
            ? Refusal.Invalid(
                blanks.Select(blank =>
                    blank with
                    {
                        Message = $"{blank.Message} It applies on the new screening date, so record the field first.",
                    }
                )
            )
            : new Decision([corrected, new EntryVersionsCorrected(screening, consent, eligibility.FailedCriteria)]);
    }

    private static Change<LocalDate>? Between(LocalDate? old, LocalDate? given) =>
        old is { } from && given is { } to ? Change.Between(from, to) : null;

    private Refusal? RefuseOvertaking(Participant participant) =>
        participant.Placements is [_, var moved, ..] && moved.From < ScreenedOn
            ? Refusal.Conflict(
                "out-of-order",
                "screenedOn",
                $"Screening cannot follow the move to {moved.Site} on {moved.From.Iso()}."
            )
        : participant.Consents is [_, var again, ..] && again.Date < ConsentedOn
            ? Refusal.Conflict(
                "out-of-order",
                "consentedOn",
                $"The first consent cannot follow the second, on {again.Date.Iso()}."
            )
        : null;

    private Refusal? RefuseEnrollment(Casebook casebook, LocalDate screenedOn)
    {
        if (casebook.Participant is not { ConsentedOn: { } consentedOn, EnrolledOn: { } enrolledOn } participant)
        {
            return (ConsentedOn ?? EnrolledOn) is null ? null : casebook.RefuseUnlessEnrolled();
        }

        return participant.Withdrawals.Find(withdrawal => withdrawal.Date < EnrolledOn) is { } earlier
                ? Refusal.Conflict(
                    "out-of-order",
                    "enrolledOn",
                    $"Enrollment cannot follow the withdrawal on {earlier.Date.Iso()}."
                )
            : participant.Randomisation?.When.On is { } randomisedOn && randomisedOn < EnrolledOn
                ? Refusal.Conflict(
                    "out-of-order",
                    "enrolledOn",
                    $"Enrollment cannot follow the randomisation on {randomisedOn.Iso()}."
                )
            : new Enroll(ConsentedOn ?? consentedOn, EnrolledOn ?? enrolledOn).RefuseDates(casebook, screenedOn);
    }
}
