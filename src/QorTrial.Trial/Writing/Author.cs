using QorTrial.Application.Access;
using QorTrial.Domain;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Participants.Commands;

namespace QorTrial.Trial.Writing;

/// <summary>Null if the author may send that command to that participant.</summary>
internal delegate Refusal? Permit(ParticipantCommand command, Participant participant);

/// <summary>Who makes a write, and what they may do.</summary>
/// <param name="Actor">How the events name them.</param>
/// <param name="AuthoriseAsync">Takes the study's id.</param>
internal sealed record Author(string Actor, Func<string, ValueTask<Outcome<Permit>>> AuthoriseAsync)
{
    /// <summary>The server itself, which may only record what time or an amendment has brought about.</summary>
    public static readonly Author Server = Only<Reconcile>(Caller.System);

    /// <summary>The holder of a participant's link, who may only submit a form.</summary>
    public static Author LinkHolder(string actor) => Only<Submit>(actor);

    /// <summary>
    /// Someone with an account, who needs the right in the study, and each command's own right at the participant's
    /// site.
    /// </summary>
    /// <param name="askedFor">The participant's id as the caller gave it, which a refusal repeats.</param>
    /// <param name="reauthenticated">True if they have just proved again who they are, as a signature requires.</param>
    public static Author Staff(Gate gate, Caller caller, Right right, string askedFor, bool reauthenticated) =>
        new(caller.Actor, async study =>
            (await gate.OpenAsync(caller, study, right)).Select(scope => PermitIn(scope, askedFor, reauthenticated))
        );

    /// <summary>Someone with an account who has passed the gate already.</summary>
    public static Author Staff(StudyScope scope, Right right) =>
        new(scope.Caller.Actor, _ =>
            new(scope.RefuseUnless(right) ?? (Outcome<Permit>)PermitIn(scope, askedFor: null, reauthenticated: false))
        );

    private static Permit PermitIn(StudyScope scope, string? askedFor, bool reauthenticated) =>
        (command, participant) =>
            CommandAccess.Refuse(scope, command, participant, askedFor ?? participant.Id, reauthenticated);

    private static Author Only<TCommand>(string actor)
        where TCommand : ParticipantCommand
    {
        Permit permit = (command, _) =>
            command is TCommand ? null : Refusal.Forbidden("authorization", "This needs an account.");
        return new(actor, _ => new(permit));
    }
}
