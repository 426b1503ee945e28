using FluentValidation;
using QorTrial.Application.Access;
using QorTrial.Domain.Forms;
using QorTrial.Domain.Participants.Events;
using QorTrial.Domain.Protocols;

namespace QorTrial.Domain.Participants.Commands;

/// <summary>
/// Records fields that became known later. Changing or blanking (with null) a recorded one needs the reason.
/// </summary>
public sealed record RecordFields(IReadOnlyDictionary<string, FieldValue?> Fields, string? Reason = null)
    : ParticipantCommand
{
    internal override Right Right => Right.Enter;

    internal override bool IsStoppedByLock => true;

    internal override IValidator Shape =>
        Shapes.Of<RecordFields>(
            rules =>
                rules
                    .RuleFor(command => command.Fields)
                    .NotEmpty()
                    .When(command => command.Missing is not { Count: > 0 })
                    .WithMessage("Give at least one field."),
            rules => rules.RuleFor(command => command.Reason).OptionalText()
        );

    /// <summary>By field, the reason why it is blank.</summary>
    public IReadOnlyDictionary<string, string?>? Missing { get; init; }

    /// <summary>True for values that another system held, which may use options that are no longer offered.</summary>
    internal bool IsImported { get; init; }

    internal override Decision Decide(Casebook casebook)
    {
        var (participant, before) = (casebook.Participant, casebook.Participant.FieldsAsForm());
        List<Fault> faults = [];
        var entry = new FormEntry(casebook.Protocol, before) { Today = casebook.Today, WasOnRecord = IsImported };
        var entered = entry.Apply(GivenValues.Of(Fields, Missing), faults);
        var after = casebook.LogicWith(entered).Recalculated();
        var eligibility = Eligibility.Of(casebook.Study, participant, participant.ScreeningVersion, after);
        faults.AddRange(eligibility.Blanks);

        var (changes, reasons) = (
            Change.Among(before.Values, after.Values),
            Change.Among(before.Missing, after.Missing)
        );
        var overwritten = Change
            .Among(before.Values, entered.Values)
            .Keys.Where(before.Values.ContainsKey)
            .Union(reasons.Keys.Where(before.Missing.ContainsKey))
            .ToList();
        if (!FreeText.IsGiven(Reason) && overwritten.Count > 0)
        {
            faults.Add(new("reason", $"Changing a recorded value ({string.Join(", ", overwritten)}) needs a reason."));
        }
        if (faults.Count > 0)
        {
            return Refusal.Invalid(faults);
        }

        List<ParticipantEvent> events = [];
        if (changes.Count > 0)
        {
            events.Add(new FieldsRecorded(changes, eligibility.FailedCriteria, FreeText.Optional(Reason)));
        }
        if (reasons.Count > 0)
        {
            events.Add(new MissingFieldsExplained(reasons, FreeText.Optional(Reason)));
        }
        return new(events);
    }
}
