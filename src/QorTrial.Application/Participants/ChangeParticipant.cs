using Marten;
using QorTrial.Application.Access;
using QorTrial.Application.Storage;
using QorTrial.Domain;
using QorTrial.Domain.Participants.Commands;
using Wolverine;

namespace QorTrial.Application.Participants;

/// <summary>Carries any command to the participant with that id. A screening may name an id that is new.</summary>
public sealed record ChangeParticipant(Caller Caller, string Study, string Participant, ParticipantCommand Command) : Request<Receipt>(Caller)
{
    /// <summary>True when the caller has just proved again who they are, as a signature needs.</summary>
    internal bool Reauthenticated { get; init; }

    /// <summary>The matter's own id leads to the participant.</summary>
    public static ChangeParticipant About(Caller caller, string study, MatterCommand command) => new(caller, study, "", command);
}

public static class ChangeParticipantHandler
{
    public static async Task<Outcome<Receipt>> Handle(
        ChangeParticipant request, IDocumentSession session, IMessageContext bus, Gate gate, ParticipantStreams streams, ParticipantWriter writer, SharedTrips trips,
        CancellationToken cancellation)
    {
        var opened = await gate.OpenAsync(request.Caller, request.Study, request.Command.Right);
        if (opened.IsRefused)
        {
            return opened.Refusal;
        }

        var scope = opened.Value;
        if (request.Command.RefuseIfMalformed() is { } malformed)
        {
            return malformed;
        }

        await writer.PaceAsync(cancellation);

        // Requests that name one id take turns from here, so a load by id is nearly always still current once the key's turn comes.
        var matter = request.Command as MatterCommand;
        using var claim = matter is null ? await writer.LockIdAsync(scope.StudyId, (request.Command as CorrectId)?.Id ?? request.Participant, cancellation) : null;
        var named = matter is null ? await trips.LoadByIdAsync(session, scope.StudyId, request.Participant) : null;
        var key = named?.Participant.Key ?? matter?.FindKey() ?? Guid.CreateVersion7().ToString("N");
        var waiting = writer.LockAsync(key, cancellation);
        named = waiting.IsCompleted ? named : null;
        using var turn = await waiting;
        var stored = named ?? await streams.LoadAsync(session, scope.StudyId, key, cancellation, asOf: null);

        var before = writer.Open(stored);
        var progress = CommandAccess.Refuse(scope, request, stored.Participant)
            ?? await RefuseAgainstStoreAsync(session, request.Command, stored, cancellation)
            ?? before.Handle(request.Command);
        if (progress.IsRefused)
        {
            return progress.Refusal;
        }

        var receipt = Receipt.Of(request.Command, progress.Value.After);
        var change = new DecidedChange(stored.Study, async (shared, outbox) =>
        {
            await writer.StageAsync(shared, outbox, stored.Head, before, progress.Value, request.Caller.Actor, byTimer: false, batch: null);
            request.Idempotency?.Remember(shared, receipt, about: receipt is SubmissionReceipt ? [] : [stored.Head.Stream]);
        });
        await trips.CommitAsync(session, bus, change, alone: bus.Envelope!.Attempts > 1);
        return receipt;
    }

    /// <summary>The checks that need more than the participant's facts: the other participants' ids, and the chain.</summary>
    private static async Task<Refusal?> RefuseAgainstStoreAsync(IQuerySession session, ParticipantCommand command, StoredParticipant stored, CancellationToken cancellation) => command switch
    {
        CorrectId correction when await ParticipantStreams.KeyOfAsync(session, stored.Study.Id, correction.Id, cancellation) is { } holder && holder != stored.Participant.Key =>
            Refusal.Conflict("duplicate-participant", "id", $"The id {Quote.Of(correction.Id.Trim())} is in use in this study."),
        Sign signing when signing.RecordHash != stored.Head.Hash =>
            Refusal.Conflict("record-changed", "recordHash", "The record has changed since you read it. Read it again, and then sign."),
        _ => null,
    };
}
