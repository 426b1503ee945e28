using System.Text.Json.Serialization;
using Marten;
using QorTrial.Application.Access;
using QorTrial.Application.Participants;
using QorTrial.Application.Storage;
using QorTrial.Domain;
using QorTrial.Domain.Participants.Commands;
using QorTrial.Trial.Access;
using QorTrial.Trial.Blind;
using QorTrial.Trial.Writing;
using Wolverine;

namespace QorTrial.Application.Allocation;

/// <summary>
/// Allocates the participant with that id to an arm, or records the arm that another system gave them.
/// </summary>
internal sealed record RandomiseParticipant(Caller Caller, string Study, string Participant, RandomisationRequest Body)
    : Request<RandomisationReceipt>(Caller);

/// <param name="RandomisedAt">An instant in UTC, or a site-local date if another system allocated.</param>
/// <param name="Arm">Left out unless the study is open, or the sender gave it.</param>
internal sealed record RandomisationReceipt(
    int Number,
    string RandomisedAt,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? Arm
);

internal sealed class RandomiseParticipantHandler(
    Gate gate,
    WritePath path,
    ParticipantStreams streams,
    SharedTrips trips,
    BlindStreams blind
) : IRequestHandler<RandomiseParticipant, RandomisationReceipt>
{
    public async Task<Outcome<RandomisationReceipt>> HandleAsync(
        RandomiseParticipant request,
        IDocumentSession session,
        IMessageBus bus,
        CancellationToken cancellation
    )
    {
        var id = request.Participant;
        var target = new AllocationTarget(new WriteTarget.ById(streams, trips, session, id, id), blind, session);
        var write = new ParticipantWrite
        {
            Study = request.Study,
            Origin = WriteOrigin.Request,
            Author = Author.Staff(gate, request.Caller, Right.Randomise, id, reauthenticated: false),
            Target = target,
            DecideAsync = change => new(change.Apply(target.CommandFor(request.Body))),
            StageAlsoAsync = (committing, _, change) =>
            {
                request.Idempotency?.Remember(committing, ReceiptOf(request, change), about: []);
                return ValueTask.CompletedTask;
            },
            Transaction = WriteTransaction.Own(session, bus),
        };
        return (await path.WriteAsync(write, cancellation)).Select(changes => ReceiptOf(request, changes[0]));
    }

    private static RandomisationReceipt ReceiptOf(RandomiseParticipant request, ParticipantChange change)
    {
        var drawn = change.After.Participant.Randomisation!;
        return new(drawn.Number, drawn.When.ToString(), drawn.Arm ?? request.Body.Arm);
    }
}
