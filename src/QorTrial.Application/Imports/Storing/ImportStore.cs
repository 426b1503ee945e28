using System.Collections.Concurrent;
using Marten;
using NodaTime;
using QorTrial.Application.Access;
using QorTrial.Application.Alerts;
using QorTrial.Application.Audit;
using QorTrial.Application.Imports.Reading;
using QorTrial.Application.Imports.Rows;
using QorTrial.Application.Imports.Storing;
using QorTrial.Application.Participants;
using QorTrial.Application.Storage;
using QorTrial.Domain;
using QorTrial.Trial.Reading;
using QorTrial.Trial.Studies;
using QorTrial.Trial.Writing;
using Wolverine.Marten.Publishing;
using Wolverine.Runtime;

namespace QorTrial.Application.Imports;

/// <summary>
/// Someone else changed the study between an import's check and its commit, so that rows cannot be stored.
/// </summary>
internal sealed class ImportInterruptedException(string cause) : Exception(cause);

/// <summary>
/// Takes a batch of participants at a time through the <see cref="WritePath"/>: first as a dry run, and then to store
/// it. A batch that loses to another writer is decided again.
/// </summary>
public sealed class ImportStore
{
    private const int MostAttempts = 8;

    private readonly IDocumentStore store;
    private readonly OutboxedSessionFactory sessions;
    private readonly IWolverineRuntime runtime;
    private readonly ParticipantStreams streams;
    private readonly ParticipantWriter writer;
    private readonly AlertOutbox outbox;
    private readonly Ledger ledger;

    public ImportStore(
        IDocumentStore store,
        OutboxedSessionFactory sessions,
        IWolverineRuntime runtime,
        ParticipantStreams streams,
        ParticipantWriter writer,
        AlertOutbox outbox,
        Ledger ledger
    ) =>
        (this.store, this.sessions, this.runtime, this.streams, this.writer, this.outbox, this.ledger) = (
            store,
            sessions,
            runtime,
            streams,
            writer,
            outbox,
            ledger
        );

    internal Instant Now => ledger.Now;

    /// <summary>
    /// A remembered report is filed under this name, because it may quote too many streams to list them.
    /// </summary>
    internal static string ReportsOf(string study) => $"{Streams.OfStudy(study)}/imports";

    internal Task<IReadOnlySet<string>> IdsAsync(StudyScope scope, string prefix, CancellationToken cancellation) =>
        new ParticipantReader(streams).IdsAsync(scope, prefix, cancellation);

    /// <summary>Stores nothing. The faults of rows are in what this gives.</summary>
    internal async Task<List<ParticipantImport>> DecideAsync(
        StudyScope scope,
        ImportTable table,
        ImportBatch batch,
        CancellationToken cancellation
    )
    {
        await using var session = store.QuerySession();
        return (await WriteAsync(scope, table, batch, session, WriteTransaction.DryRun, cancellation)).Imports;
    }

    /// <param name="batch">Its decisions are tried first, if it has kept them.</param>
    /// <param name="alerts">Receives the topics of the alerts that the stored changes call for.</param>
    /// <exception cref="ImportInterruptedException">Nothing of this batch was stored.</exception>
    internal async Task<List<ParticipantImport>> CommitAsync(
        StudyScope scope,
        ImportTable table,
        ImportBatch batch,
        ConcurrentQueue<Topic> alerts,
        CancellationToken cancellation
    )
    {
        for (var attempt = 1; attempt <= MostAttempts; attempt++)
        {
            var bus = new MessageContext(runtime);
            await using var session = sessions.OpenSession(bus);
            try
            {
                var (imports, changes) = await WriteAsync(
                    scope,
                    table,
                    batch,
                    session,
                    WriteTransaction.Own(session, bus),
                    cancellation
                );
                (await outbox.TopicsOfAsync(table.Study.Id, changes)).ForEach(alerts.Enqueue);
                return imports;
            }
            catch (Exception failure) when (MessagingConfiguration.IsWriteConflict(failure))
            {
                await Task.Delay(Random.Shared.Next(5 << attempt, 10 << attempt), cancellation);
            }
        }

        throw new ImportInterruptedException("Others keep changing the same participants.");
    }

    /// <summary>Sends one summary in place of the import's alerts.</summary>
    /// <param name="report">Null if the import did not finish.</param>
    internal async Task CloseAsync(
        string study,
        IReadOnlyCollection<Topic> alerts,
        ImportReport? report,
        Idempotency? idempotency
    )
    {
        var bus = new MessageContext(runtime);
        await using var session = sessions.OpenSession(bus);
        await outbox.SummarizeAsync(session, bus, study, alerts);
        if (report is not null)
        {
            idempotency?.Remember(session, report, about: [ReportsOf(study)]);
        }

        await session.SaveChangesAsync(CancellationToken.None);
    }

    private async Task<(List<ParticipantImport> Imports, List<ParticipantChange> Changes)> WriteAsync(
        StudyScope scope,
        ImportTable table,
        ImportBatch batch,
        IQuerySession session,
        WriteTransaction transaction,
        CancellationToken cancellation
    )
    {
        var (kept, imports) = (batch.TakeDecided(), new List<ParticipantImport>());

        // The write path goes through the participants in the batch's order.
        Refusal? Decide(ParticipantChange change)
        {
            var import = kept is null
                ? new ParticipantImport(table.Origin, change).Enter(batch.Participants[imports.Count])
                : ParticipantImport.Repeat(table.Origin, change, kept[imports.Count]);
            imports.Add(import);

            // A dry run goes on, to list every fault. The whole file has passed that check before anything is stored.
            return transaction != WriteTransaction.DryRun && import.Faults is [var fault, ..]
                ? Refusal.Invalid("file", fault.ToString())
                : null;
        }

        var write = new ParticipantWrite
        {
            Study = table.Study.Id,
            Origin = WriteOrigin.Import,
            Author = Author.Staff(scope, Right.Manage),
            Target = kept is null
                ? new WriteTarget.ByIds(streams, session, batch.Participants.ConvertAll(rows => rows[0].Participant))
                : new WriteTarget.AsDecided(kept.Select(import => import.Decision)),
            DecideAsync = change => new(Decide(change)),
            Transaction = transaction,
        };

        var written = await writer.Path.WriteAsync(write, cancellation);
        return written.IsRefused
            ? throw new ImportInterruptedException(written.Refusal.Faults[0].Message)
            : (imports, written.Value);
    }
}
