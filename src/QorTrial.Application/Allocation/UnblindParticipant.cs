using Marten;
using QorTrial.Application.Access;
using QorTrial.Application.Participants;
using QorTrial.Application.Storage;
using QorTrial.Application.Studies;
using QorTrial.Domain;
using QorTrial.Domain.Participants.Commands;
using QorTrial.Trial.Access;
using QorTrial.Trial.Writing;
using Wolverine;

namespace QorTrial.Application.Allocation;

/// <summary>An investigator breaks the blind for one participant of their site.</summary>
internal sealed record UnblindParticipant(Caller Caller, string Study, string Participant, BreakBlind Command)
    : Request<EmergencyArm>(Caller);

/// <summary>The answer to that, and the only place where the investigator sees the arm.</summary>
internal sealed record EmergencyArm(string Arm, string Label);

internal sealed class UnblindParticipantHandler(
    Gate gate,
    WritePath path,
    ParticipantStreams streams,
    SharedTrips trips,
    ArmReader arms
) : IRequestHandler<UnblindParticipant, EmergencyArm>
{
    public async Task<Outcome<EmergencyArm>> HandleAsync(
        UnblindParticipant request,
        IDocumentSession session,
        IMessageBus bus,
        CancellationToken cancellation
    )
    {
        var (id, answer) = (request.Participant, (EmergencyArm?)null);
        var write = new ParticipantWrite
        {
            Study = request.Study,
            Origin = WriteOrigin.Request,
            Author = Author.Staff(gate, request.Caller, request.Command.Right, id, reauthenticated: false),
            Command = request.Command,
            Target = new WriteTarget.ById(streams, trips, session, id, id),
            DecideAsync = change => new(change.Apply(request.Command)),
            StageAlsoAsync = async (committing, _, change) =>
            {
                var arm = await arms.InEmergencyAsync(change.After);
                answer = new(arm, ProtocolWords.Arm(change.After.Study, arm));
                request.Idempotency?.Remember(committing, answer, about: []);
            },
            Transaction = WriteTransaction.Own(session, bus),
        };
        return (await path.WriteAsync(write, cancellation)).Select(_ => answer!);
    }
}
