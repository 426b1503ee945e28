using Marten;
using QorTrial.Application.Access;
using QorTrial.Application.Storage;
using QorTrial.Domain;
using QorTrial.Domain.Participants.Commands;
using QorTrial.Trial.Participants;
using QorTrial.Trial.Writing;
using Wolverine;

namespace QorTrial.Application.Participants;

/// <summary>Carries any command to the participant with that id. A screening may name an id that is new.</summary>
public sealed record ChangeParticipant(Caller Caller, string Study, string Participant, ParticipantCommand Command)
    : Request<Receipt>(Caller)
{
    /// <summary>True when the caller has just proved again who they are, as a signature needs.</summary>
    internal bool Reauthenticated { get; init; }

    /// <summary>For a command about a deviation or a query, whose own id leads to the participant.</summary>
    public static ChangeParticipant About(Caller caller, string study, MatterCommand command) =>
        new(caller, study, "", command);
}

/// <summary>Takes a command from the API or from a page through the <see cref="WritePath"/>.</summary>
public static class ChangeParticipantHandler
{
    public static async Task<Outcome<Receipt>> Handle(
        ChangeParticipant request,
        IDocumentSession session,
        IMessageContext bus,
        Gate gate,
        ParticipantStreams streams,
        ParticipantWriter writer,
        SharedTrips trips,
        CancellationToken cancellation
    )
    {
        var command = request.Command;
        var write = new ParticipantWrite
        {
            Study = request.Study,
            Origin = WriteOrigin.Request,
            Author = Author.Staff(gate, request.Caller, command.Right, request.Participant, request.Reauthenticated),
            Command = command,
            Target = TargetOf(request, session, streams, trips),
            DecideAsync = async change =>
                change.RefuseUnlessPermitted(command)
                ?? await RefuseAgainstStoreAsync(session, command, change.Stored, cancellation)
                ?? change.Apply(command),
            StageAlsoAsync = (committing, _, change) => RememberAnswer(request, committing, change),

            // One bad write fails a whole shared transaction. Wolverine then tries each write again, this time by
            // itself.
            Transaction =
                bus.Envelope!.Attempts > 1
                    ? WriteTransaction.Own(session, bus)
                    : WriteTransaction.Shared(session, bus, trips),
        };

        var written = await writer.Path.WriteAsync(write, cancellation);
        return written.Select(changes => Receipts.For(command, changes[0].After));
    }

    private static WriteTarget TargetOf(
        ChangeParticipant request,
        IQuerySession session,
        ParticipantStreams streams,
        SharedTrips trips
    ) =>
        request.Command switch
        {
            // A malformed id holds no key. A new key then finds nobody, which gives the same answer as an unknown id.
            MatterCommand matter => new WriteTarget.ByKey(streams, session, matter.FindKey() ?? ParticipantKey.New()),
            CorrectId correction => new WriteTarget.ById(
                streams,
                trips,
                session,
                request.Participant,
                claimedId: correction.Id
            ),
            _ => new WriteTarget.ById(streams, trips, session, request.Participant, claimedId: request.Participant),
        };

    /// <summary>
    /// The two checks that need more than the participant's own facts: the other participants' ids, and the hash chain.
    /// </summary>
    private static async Task<Refusal?> RefuseAgainstStoreAsync(
        IQuerySession session,
        ParticipantCommand command,
        StoredParticipant stored,
        CancellationToken cancellation
    ) =>
        command switch
        {
            CorrectId correction
                when await ParticipantKey.FindAsync(session, stored.Study.Id, correction.Id, cancellation) is { } holder
                    && holder != stored.Participant.Key => Refusal.Conflict(
                "duplicate-participant",
                "id",
                $"The id {Quote.Of(correction.Id.Trim())} is in use in this study."
            ),
            Sign signing when signing.RecordHash != stored.Head.Hash => Refusal.Conflict(
                "record-changed",
                "recordHash",
                "The record has changed since you read it. Read it again, and then sign."
            ),
            _ => null,
        };

    private static ValueTask RememberAnswer(
        ChangeParticipant request,
        IDocumentSession session,
        ParticipantChange change
    )
    {
        if (request.Idempotency is { } idempotency)
        {
            // A redaction erases the remembered answers about its stream. A submission's receipt holds no free text, so
            // it can stay.
            var receipt = Receipts.For(request.Command, change.After);
            idempotency.Remember(
                session,
                receipt,
                about: receipt is SubmissionReceipt ? [] : [change.Stored.Head.Stream]
            );
        }

        return ValueTask.CompletedTask;
    }
}
