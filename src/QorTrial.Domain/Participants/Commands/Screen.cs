using FluentValidation;
using NodaTime;
using QorTrial.Application.Access;
using QorTrial.Domain.Participants.Events;
using QorTrial.Domain.Protocols;
using QorTrial.Domain.Schedules;

namespace QorTrial.Domain.Participants.Commands;

/// <summary>Screens a new person, or an excluded one again.</summary>
public sealed record Screen(
    string Id,
    string Site,
    LocalDate ScreenedOn,
    IReadOnlyDictionary<string, FieldValue?>? Fields = null
) : ParticipantCommand
{
    internal override Right Right => Right.Enter;

    internal override bool IsStoppedByLock => true;

    internal override IValidator Shape =>
        Shapes.Of<Screen>(
            rules => rules.RuleFor(command => command.Id).Custom(Shapes.CheckId),
            rules => rules.RuleFor(command => command.Fields).Custom(Shapes.CheckTexts)
        );

    internal override Decision Decide(Casebook casebook)
    {
        if (casebook.Study.Latest.FindSite(Site) is not { } site)
        {
            return Refusal.Unknown("site", Site, casebook.Study.Latest.Sites.Select(known => known.Id));
        }

        var version = casebook.Study.VersionInForce(Site, ScreenedOn);
        var protocol = casebook.Study.Version(version);
        var given = Eligibility.Tidy(protocol, Fields ?? new Dictionary<string, FieldValue?>());
        var fields = given.Where(pair => pair.Value is not null).ToDictionary(pair => pair.Key, pair => pair.Value!);
        List<Fault> faults =
        [
            .. casebook.RefuseFuture("screenedOn", ScreenedOn, site.TimeZone)?.Faults ?? [],
            .. Eligibility.FaultsOf(protocol, given),
            .. Eligibility.Blanks(protocol, fields),
        ];
        if ((faults.Count > 0 ? Refusal.Invalid(faults) : RefuseRescreening(casebook)) is { } refusal)
        {
            return refusal;
        }

        var id = casebook.Participant.IsScreened ? casebook.Participant.Id : Id.Trim();
        return new ParticipantScreened(
            id,
            Site,
            ScreenedOn,
            version,
            fields,
            Eligibility.FailedCriteria(protocol, fields)
        );
    }

    private Refusal? RefuseRescreening(Casebook casebook)
    {
        var known = casebook.Participant;
        if (!known.IsScreened)
        {
            return null;
        }

        // The same id at another site is more likely another person than the same one.
        if (known.Site != Site || casebook.Schedule.Status != ParticipantStatus.Excluded)
        {
            return Refusal.Conflict(
                "duplicate-participant",
                "id",
                $"The id {Quote.Of(Id.Trim())} is in use in this study. "
                    + "Only an excluded person can be screened again, at the same site."
            );
        }

        return ScreenedOn < known.ScreenedOn
            ? Refusal.Conflict(
                "out-of-order",
                "screenedOn",
                $"A new screening cannot precede the last one, on {known.ScreenedOn.Iso()}."
            )
            : null;
    }
}
