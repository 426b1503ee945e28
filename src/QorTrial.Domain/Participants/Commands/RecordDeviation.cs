using FluentValidation;
using NodaTime;
using QorTrial.Application.Access;
using QorTrial.Domain.Deviations;
using Severity = QorTrial.Domain.Protocols.Severity;

namespace QorTrial.Domain.Participants.Commands;

/// <summary>
/// Records a departure from the protocol that no rule can see, such as a form that a relative filled in.
/// </summary>
public sealed record RecordDeviation(
    string Description,
    Severity Severity = Severity.Minor,
    string? Visit = null,
    LocalDate? OccurredOn = null
) : ParticipantCommand
{
    internal override Right Right => Right.Enter;

    internal override bool IsStoppedByLock => true;

    internal override IValidator Shape =>
        Shapes.Of<RecordDeviation>(rules => rules.RuleFor(command => command.Description).RequiredText());

    internal override Decision Decide(Casebook casebook)
    {
        var (participant, forms) = (casebook.Participant, casebook.Schedule.Forms);
        var form = forms.FirstOrDefault(candidate => candidate.Visit.Id == Visit);
        if (Visit is not null && form is null)
        {
            return casebook.RefuseUnlessEnrolled()
                ?? Refusal.Unknown("visit", Visit, forms.Select(known => known.Visit.Id));
        }

        if (OccurredOn is { } date && casebook.RefuseFuture("occurredOn", date) is { } refusal)
        {
            return refusal;
        }

        var site = OccurredOn is { } on ? participant.SiteOn(on) : form?.Site ?? participant.Site;
        var finding = new Finding(
            DeviationKind.Manual,
            Visit,
            site,
            Severity,
            [],
            form?.ProtocolVersion ?? participant.ProtocolVersion,
            form is { Planned: false } ? form.Window : null
        );
        return new DeviationRaised(participant.NextDeviationId(), finding, Description, OccurredOn);
    }
}
