using FluentValidation;
using QorTrial.Application.Access;
using QorTrial.Domain.Deviations;

namespace QorTrial.Domain.Participants.Commands;

/// <summary>A step in the handling of a deviation that stands.</summary>
public abstract record DeviationCommand(string Deviation) : MatterCommand
{
    public sealed override string? FindKey() => KeyIn(Deviation);

    public sealed override Refusal NotFound() =>
        Refusal.NotFound("deviation", $"There is no deviation {Quote.Of(Deviation)}.");

    public sealed override string? SiteIn(Participant participant) => In(participant)?.Finding.Site;

    public Deviation? In(Participant participant) =>
        participant.Deviations.Find(deviation => deviation.Id == Deviation);

    internal sealed override Decision Decide(Casebook casebook) =>
        In(casebook.Participant) switch
        {
            null => NotFound(),
            { State: DeviationState.Retracted } => Refusal.Conflict(
                "deviation-retracted",
                "deviation",
                "This deviation has been retracted, and needs no more handling."
            ),
            var deviation => Decide(deviation),
        };

    private protected abstract Decision Decide(Deviation deviation);
}

public sealed record AcknowledgeDeviation(string Deviation, string? Note = null) : DeviationCommand(Deviation)
{
    internal override Right Right => Right.Enter;

    internal override bool IsStoppedByLock => false;

    internal override IValidator Shape =>
        Shapes.Of<AcknowledgeDeviation>(rules => rules.RuleFor(command => command.Note).OptionalText());

    private protected override Decision Decide(Deviation deviation) =>
        deviation.State switch
        {
            DeviationState.Open => new DeviationAcknowledged(Deviation, FreeText.Optional(Note)),
            DeviationState.Acknowledged when !FreeText.IsGiven(Note) => Decision.Nothing,
            DeviationState.Acknowledged => Refusal.Conflict(
                "already-acknowledged",
                "deviation",
                "This deviation has been acknowledged. Put your note in its resolution."
            ),
            _ => Refusal.Conflict("already-resolved", "deviation", "This deviation has been resolved."),
        };
}

/// <summary>Ends the handling, acknowledged or not. Changing a recorded resolution needs the reason.</summary>
public sealed record ResolveDeviation(string Deviation, string Cause, string Action, string? Reason = null)
    : DeviationCommand(Deviation)
{
    internal override Right Right => Right.Enter;

    internal override bool IsStoppedByLock => false;

    internal override IValidator Shape =>
        Shapes.Of<ResolveDeviation>(
            rules => rules.RuleFor(command => command.Cause).RequiredText(),
            rules => rules.RuleFor(command => command.Action).RequiredText(),
            rules => rules.RuleFor(command => command.Reason).OptionalText()
        );

    private protected override Decision Decide(Deviation deviation) =>
        deviation.Resolution switch
        {
            { } known when (known.Cause, known.Action) == (Cause, Action) => Decision.Nothing,
            not null when !FreeText.IsGiven(Reason) => Refusal.Conflict(
                "already-resolved",
                "reason",
                "This deviation has been resolved. Changing its resolution needs a reason."
            ),
            _ => new DeviationResolved(Deviation, Cause, Action, FreeText.Optional(Reason)),
        };
}

/// <summary>Takes back a manual deviation that was recorded in error.</summary>
public sealed record RetractDeviation(string Deviation, string Reason) : DeviationCommand(Deviation)
{
    internal override Right Right => Right.Enter;

    internal override bool IsStoppedByLock => true;

    internal override IValidator Shape =>
        Shapes.Of<RetractDeviation>(rules => rules.RuleFor(command => command.Reason).RequiredText());

    private protected override Decision Decide(Deviation deviation) =>
        deviation.Finding.Kind == DeviationKind.Manual
            ? new DeviationRetracted(Deviation, deviation.Finding, Reason)
            : Refusal.Conflict(
                "not-manual",
                "deviation",
                "This deviation follows from the recorded facts. Correct those, and it is retracted by itself."
            );
}
