using FluentValidation;
using QorTrial.Application.Access;
using QorTrial.Domain.Monitoring;

namespace QorTrial.Domain.Participants.Commands;

/// <summary>
/// Asks the site about a field, a visit, a form or one item of it, or about the record as a whole. A blank can be asked
/// about too.
/// </summary>
public sealed record RaiseQuery(
    string Text,
    string? Field = null,
    string? Visit = null,
    string? Instrument = null,
    string? Item = null
) : ParticipantCommand
{
    internal override Right Right => Right.Query;

    internal override bool IsStoppedByLock => false;

    internal override IValidator Shape =>
        Shapes.Of<RaiseQuery>(rules => rules.RuleFor(command => command.Text).RequiredText());

    internal override Decision Decide(Casebook casebook)
    {
        var (participant, forms) = (casebook.Participant, casebook.Schedule.Forms);
        var atVisit = forms.Where(form => form.Visit.Id == Visit).ToList();
        var form = atVisit.Find(candidate => Instrument is null || candidate.Instrument == Instrument);
        IEnumerable<string> items = form is null
            ? []
            : casebook
                .Study.Version(form.Submission?.ProtocolVersion ?? form.ProtocolVersion)
                .Instruments[form.Instrument]
                .Items.Select(item => item.Id);

        var refusal = RefuseShape()
            ?? (Visit is null ? null : casebook.RefuseUnlessEnrolled())
            ?? RefuseUnknown(
                "field",
                Field,
                casebook.Protocol.Fields.Select(field => field.Name).Concat(participant.Fields.Keys)
            )
            ?? RefuseUnknown("visit", Visit, forms.Select(known => known.Visit.Id))
            ?? RefuseUnknown("instrument", Instrument, atVisit.Select(known => known.Instrument))
            ?? RefuseUnknown("item", Item, items);
        return refusal
            ?? (Decision)
                new QueryRaised(
                    participant.NextQueryId(),
                    form?.Site ?? participant.Site,
                    new(Field, Visit, Instrument, Item),
                    Text
                );
    }

    private static Refusal? RefuseUnknown(string field, string? given, IEnumerable<string> known) =>
        given is null || known.Contains(given) ? null : Refusal.Unknown(field, given, known);

    private Refusal? RefuseShape() =>
        this switch
        {
            { Item: not null, Instrument: null } => Refusal.Invalid(
                "instrument",
                "A query about an item names its instrument."
            ),
            { Instrument: not null, Visit: null } => Refusal.Invalid("visit", "A query about a form names its visit."),
            { Field: not null, Visit: not null } => Refusal.Invalid(
                "field",
                "A query is about a field or a visit, not both."
            ),
            _ => null,
        };
}
