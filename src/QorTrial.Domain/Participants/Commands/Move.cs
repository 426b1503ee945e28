using FluentValidation;
using NodaTime;
using QorTrial.Application.Access;
using QorTrial.Domain.Participants.Events;

namespace QorTrial.Domain.Participants.Commands;

/// <summary>
/// Hands a participant to another site from the start of a date. Stored forms stay with the site that collected them.
/// </summary>
public sealed record Move(string Site, LocalDate Date, string Reason) : ParticipantCommand
{
    internal override Right Right => Right.Enter;

    internal override bool IsStoppedByLock => true;

    internal override IValidator Shape =>
        Shapes.Of<Move>(rules => rules.RuleFor(command => command.Reason).RequiredText());

    internal override Decision Decide(Casebook casebook)
    {
        var (participant, protocol) = (casebook.Participant, casebook.Study.Latest);
        if (protocol.FindSite(Site) is not { } site)
        {
            return Refusal.Unknown("site", Site, protocol.Sites.Select(known => known.Id));
        }

        var (last, since) = (
            participant.Placements[^1],
            LocalDate.Max(participant.ScreenedOn, participant.Placements[^1].From)
        );
        return casebook.RefuseFuture("date", Date, site.TimeZone) is { } future ? future
            : last == new Placement(Site, Date) ? Decision.Nothing
            : last.Site == Site
                ? Refusal.Conflict("already-there", "site", $"{Quote.Of(participant.Id)} is at {Site} already.")
            : Date < since
                ? Refusal.Conflict(
                    "out-of-order",
                    "date",
                    $"The move cannot precede {since.Iso()}, when the participant came to {last.Site}."
                )
            : new ParticipantMoved(new(last.Site, Site), Date, Reason);
    }
}
