using FluentValidation;
using QorTrial.Application.Access;
using QorTrial.Domain.Participants.Events;

namespace QorTrial.Domain.Participants.Commands;

/// <summary>
/// A request to change one participant. Its properties are the fields of the request, and faults name them.
/// </summary>
public abstract record ParticipantCommand
{
    /// <summary>What the sender needs at the participant's site.</summary>
    internal abstract Right Right { get; }

    /// <summary>
    /// Whether a lock on the participant or the study refuses it. A command that only comments on the data, or guards
    /// it, goes on.
    /// </summary>
    internal abstract bool IsStoppedByLock { get; }

    /// <summary>The rules that hold whatever has been recorded: required texts, and how long a text may be.</summary>
    internal abstract IValidator Shape { get; }

    internal Refusal? RefuseIfMalformed() => Shape.Validate(new ValidationContext<object>(this)).ToRefusal();

    internal abstract Decision Decide(Casebook casebook);
}

/// <summary>Events, or a refusal. No events means that what was asked for already holds.</summary>
internal sealed record Decision(IReadOnlyList<ParticipantEvent> Events, Refusal? Refusal = null)
{
    public static readonly Decision Nothing = new([]);

    public static implicit operator Decision(ParticipantEvent fact) => new([fact]);

    public static implicit operator Decision(Refusal refusal) => new([], refusal);
}

/// <summary>Adds no fact of its own, and so records only what time or an amendment has brought about.</summary>
public sealed record Reconcile : ParticipantCommand
{
    internal override Right Right => Right.Enter;

    internal override bool IsStoppedByLock => false;

    internal override IValidator Shape => Shapes.NoRules;

    internal override Decision Decide(Casebook casebook) => Decision.Nothing;
}

/// <summary>
/// A command about one matter in a participant's record, such as a deviation, whose id leads to the participant.
/// </summary>
public abstract record MatterCommand : ParticipantCommand
{
    /// <summary>The key of the participant that the id would belong to, or null if it is no such id.</summary>
    public abstract string? FindKey();

    /// <summary>Also the answer for a matter that the caller may not see.</summary>
    public abstract Refusal NotFound();

    /// <summary>The site that the matter arose at, or null if the participant has no such matter.</summary>
    public abstract string? SiteIn(Participant participant);

    private protected static string? KeyIn(string id) =>
        id.Split('-') is [var key, _] && key.All(char.IsAsciiLetterOrDigit) ? key : null;
}
