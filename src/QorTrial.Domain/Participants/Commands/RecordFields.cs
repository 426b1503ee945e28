using FluentValidation;
using QorTrial.Application.Access;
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
                    .WithMessage("Give at least one field.")
                    .Custom(Shapes.CheckTexts),
            rules => rules.RuleFor(command => command.Reason).OptionalText()
        );

    internal override Decision Decide(Casebook casebook)
    {
        var (known, screenedBy) = (
            casebook.Participant.Fields,
            casebook.Study.Version(casebook.Participant.ScreeningVersion)
        );
        var given = Eligibility.Tidy(casebook.Protocol, Fields);
        var changes = given
            .Where(pair => known.GetValueOrDefault(pair.Key) != pair.Value)
            .ToDictionary(
                pair => pair.Key,
                pair => new Change<FieldValue?>(known.GetValueOrDefault(pair.Key), pair.Value)
            );
        var after = known.With(changes);

        List<Fault> faults =
        [
            .. Eligibility.FaultsOf(casebook.Protocol, given),
            .. Eligibility.Blanks(screenedBy, after),
        ];
        if (!FreeText.IsGiven(Reason) && changes.Keys.Where(known.ContainsKey).ToList() is { Count: > 0 } overwritten)
        {
            faults.Add(new("reason", $"Changing a recorded value ({string.Join(", ", overwritten)}) needs a reason."));
        }

        return faults.Count > 0 ? Refusal.Invalid(faults)
            : changes.Count == 0 ? Decision.Nothing
            : new FieldsRecorded(changes, Eligibility.FailedCriteria(screenedBy, after), FreeText.Optional(Reason));
    }
}
