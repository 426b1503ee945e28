using FluentValidation;
using NodaTime;
using QorTrial.Application.Access;
using QorTrial.Domain.Forms;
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
        Shapes.Of<Screen>(rules => rules.RuleFor(command => command.Id).Custom(Shapes.CheckId));

    /// <summary>By field, the reason why it is blank.</summary>
    public IReadOnlyDictionary<string, string?>? Missing { get; init; }

    /// <summary>True for values that another system held, which may use options that are no longer offered.</summary>
    internal bool IsImported { get; init; }

    internal override Decision Decide(Casebook casebook)
    {
        if (casebook.Study.Latest.FindSite(Site) is not { } site)
        {
            return Refusal.Unknown("site", Site, casebook.Study.Latest.Sites.Select(known => known.Id));
        }

        var version = casebook.Study.VersionInForce(Site, ScreenedOn);
        var id = casebook.Participant.IsScreened ? casebook.Participant.Id : Id.Trim();
        var person = casebook.WithBlankScreening(id, Site, ScreenedOn, version);
        List<Fault> faults = [.. casebook.RefuseFuture("screenedOn", ScreenedOn, site.TimeZone)?.Faults ?? []];
        var entry = new FormEntry(person.Protocol, person.Participant.FieldsAsForm()) { WasOnRecord = IsImported };
        var fields = person.LogicWith(entry.Apply(GivenValues.Of(Fields, Missing), faults)).Recalculated();
        var eligibility = Eligibility.Of(casebook.Study, person.Participant, version, fields);
        faults.AddRange([.. eligibility.Blanks.Where(blank => !faults.Exists(fault => fault.Field == blank.Field))]);
        if ((faults.Count > 0 ? Refusal.Invalid(faults) : RefuseRescreening(casebook)) is { } refusal)
        {
            return refusal;
        }

        var screened = new ParticipantScreened(
            id,
            Site,
            ScreenedOn,
            version,
            fields.Values.ToDictionary(),
            eligibility.FailedCriteria
        );
        return fields.Missing.Count == 0
            ? screened
            : new Decision([
                screened,
                new MissingFieldsExplained(Change.Among(person.Participant.MissingFields, fields.Missing), null),
            ]);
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
