using System.Data;
using JasperFx.Events;
using Marten;
using Marten.Services;
using Npgsql;
using QorTrial.Application.Participants;
using QorTrial.Application.Studies;
using QorTrial.Application.Views;
using QorTrial.Store.Database;
using QorTrial.Store.Events;
using QorTrial.Trial.Participants;
using QorTrial.Trial.Studies;
using QorTrial.Trial.Views;

namespace QorTrial.Application.Audit.Checks;

/// <summary>
/// Compares a study's read models with a replay of its events, within one snapshot and up to the projection's position
/// in it.
/// </summary>
public sealed class ReplayCheck(
    IDocumentStore store,
    NpgsqlDataSource database,
    StudyCatalog studies,
    Freshness freshness
)
{
    private const string Remedy = "Rebuild the projections, and find out who changed them.";

    private readonly ViewCatalog views = ViewCatalog.Of(store);

    internal async Task CompareAsync(string study, Problems problems, CancellationToken cancellation)
    {
        await freshness.WaitAsync(cancellation);
        await using var connection = await database.OpenConnectionAsync(cancellation);
        await using var snapshot = await connection.BeginTransactionAsync(IsolationLevel.RepeatableRead, cancellation);
        await using var session = store.QuerySession(SessionOptions.ForTransaction(snapshot));
        var position = await connection
            .RowsAsync(Freshness.Positions, [], row => row.GetInt64(1), cancellation)
            .SingleAsync(cancellation);
        await foreach (var stream in ParticipantKey.IndexOf(study).MissingStreamsAsync(connection, cancellation))
        {
            problems.Add(new(stream, 1, null, "The participant's whole stream is missing."));
        }

        var models = new ExpectedModels(views);
        var streams = await StreamNames
            .InAsync(connection, Streams.Within(study), cancellation)
            .ToListAsync(cancellation);
        foreach (var batch in streams.Chunk(ParticipantStreams.StreamsAtOnce))
        {
            try
            {
                foreach (var stream in await StreamReads.ManyAsync(session, batch, cancellation))
                {
                    await ReplayAsync(stream.Key, [.. stream], position, models);
                }
            }
            catch (Exception failure)
                when (failure is not (OperationCanceledException or NpgsqlException { IsTransient: true }))
            {
                problems.Add(
                    new(
                        null,
                        null,
                        null,
                        $"The events of one of the streams from {batch[0]} to {batch[^1]} cannot be replayed "
                            + $"({failure.GetType().Name})."
                    )
                );
                return;
            }

            foreach (var table in models.Tables)
            {
                foreach (var stream in await table.TakeDifferingAsync(connection, cancellation))
                {
                    problems.Add(
                        new(
                            stream,
                            null,
                            null,
                            $"The read model {table.Name} differs from a replay of this stream. {Remedy}"
                        )
                    );
                }
            }
        }

        foreach (var table in models.Tables)
        {
            if (await table.SurplusAsync(connection, study, cancellation) is > 0 and var surplus)
            {
                problems.Add(
                    new(
                        null,
                        null,
                        null,
                        $"The read model {table.Name} has rows that no event accounts for: {surplus}. {Remedy}"
                    )
                );
            }
        }

        foreach (
            var id in models.DifferingTallies(
                await session.QueryAsync<Tally>("where split_part(id, '/', 2) = ?", cancellation, study)
            )
        )
        {
            problems.Add(new(null, null, null, $"The tally {id} differs from a replay. {Remedy}"));
        }
    }

    private async Task ReplayAsync(string stream, List<IEvent> events, long position, ExpectedModels models)
    {
        var projected = events.FindAll(stored => stored.Sequence <= position);
        var owner = Streams.AsParticipant(stream);
        models.Trail.Expect(stream, TrailIndex.RowsOf(views, owner is var (_, own) ? new(own) : null, projected));
        if (owner is not var (study, key))
        {
            return;
        }

        // Keys are written with their events, so they are never behind.
        var then = StoredParticipant.Fold(new(key), projected);
        models.Keys.Expect(
            stream,
            [
                new ParticipantKey(
                    ParticipantKey.IdOf(study, StoredParticipant.Fold(then, events.Skip(projected.Count)).Id),
                    key
                ),
            ]
        );
        if (then.IsScreened)
        {
            // The events have lost a redacted text at once; the rows lose it when the projection reaches the redaction.
            var redacting = events.Exists(stored => stored.Sequence > position && stored.Data is TextRedacted);
            models.Expect(
                stream,
                new(await studies.GetAsync(study, then.ProtocolVersion), then, projected[^1].RecordedAt()),
                onlyCountRows: redacting
            );
        }
    }
}
