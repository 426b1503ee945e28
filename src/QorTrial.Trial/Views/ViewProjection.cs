using JasperFx.Events;
using JasperFx.Events.Projections;
using Marten;
using Marten.Events.Projections;
using QorTrial.Application.Audit;
using QorTrial.Application.Studies;
using QorTrial.Application.Views;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Studies;
using QorTrial.Store.Database;
using QorTrial.Store.Events;
using QorTrial.Store.Migrations;
using QorTrial.Store.Projections;
using QorTrial.Trial.Participants;
using QorTrial.Trial.Studies;

namespace QorTrial.Trial.Views;

/// <summary>
/// Keeps every study-wide view. Each is a pure function of a participant as of their last event, so this folds the
/// participant before and after a batch and writes the difference. It never reads the clock: a rebuild gives the same
/// result.
/// </summary>
internal sealed class ViewProjection(ViewCatalog views, Func<StudyCatalog> studies) : IProjection
{
    /// <param name="studies">Is called later, because the catalog of studies itself needs the store.</param>
    public static void Register(StoreOptions options, ViewCatalog views, Func<StudyCatalog> studies)
    {
        options.Attach(views);
        options.Attached<SchemaParts>().Sql.Add(TrailIndex.Schema);
        options.Attached<SchemaParts>().Projections.Add(Freshness.ProjectionName);
        options
            .Schema.For<Tally>()
            .DocumentAlias(Tally.Table.Alias)
            .Metadata(metadata => metadata.DisableInformationalFields());
        views.Lists.ForEach(list => list.Register(options));
        options.Projections.Add(
            new ViewProjection(views, studies),
            ProjectionLifecycle.Async,
            Freshness.ProjectionName,
            async =>
            {
                async.BatchSize = 2000;
                async.DeleteViewTypeOnTeardown<Tally>();
                async.DeleteDataInTableOnTeardown(TrailIndex.Table);
                views.Lists.ForEach(list => async.DeleteViewTypeOnTeardown(list.DocumentType));
            }
        );
    }

    public async Task ApplyAsync(
        IDocumentOperations operations,
        IReadOnlyList<IEvent> events,
        CancellationToken cancellation
    )
    {
        var batch = events
            .Where(stored => Streams.AsParticipant(stored.StreamKey!) is not null)
            .ToLookup(stored => stored.StreamKey!);
        string[] continued = [.. batch.Where(stream => stream.First().Version > 1).Select(stream => stream.Key)];
        var earlier = await StreamReads.ManyAsync(
            operations,
            continued,
            cancellation,
            before: events.Count == 0 ? 0 : events[0].Sequence
        );
        var tables = views.Lists.ConvertAll(list => (List: list, Changes: list.NoChanges()));
        var changes = new Dictionary<string, Tally>();

        // Studies are kept for the batch, because the catalog has no cache during a rebuild and would read the protocol
        // again for each participant.
        var known = new Dictionary<string, Study>();
        List<TrailRow> trail =
        [
            .. TrailIndex.RowsOf(views, null, events.Where(stored => !batch.Contains(stored.StreamKey!))),
        ];
        foreach (var stream in batch)
        {
            var (studyId, key) = Streams.AsParticipant(stream.Key)!.Value;
            var was = StoredParticipant.Fold(new(key), earlier[stream.Key]);
            var now = StoredParticipant.Fold(was, stream);
            if (!known.TryGetValue(studyId, out var study) || study.Versions.Count < now.ProtocolVersion)
            {
                known[studyId] = study = await studies().GetAsync(studyId, now.ProtocolVersion);
            }

            var before = was.IsScreened ? new Casebook(study, was, earlier[stream.Key].Last().RecordedAt()) : null;
            var after = new Casebook(study, now, stream.Last().RecordedAt());

            trail.AddRange(TrailIndex.RowsOf(views, was, stream));
            tables.ForEach(table => table.List.Update(table.Changes, before, after));

            // After a redaction, write all of the participant's rows. Both folds read the redacted events, so comparing
            // them would not show which stored rows still hold the text.
            if (stream.Any(stored => stored.Data is TextRedacted))
            {
                tables.ForEach(table => table.List.Update(table.Changes, null, after));
            }

            if (before is not null)
            {
                views.Count(changes, before, -1);
            }

            views.Count(changes, after, 1);
        }

        TrailIndex.Store(operations, trail);
        tables.ForEach(table => table.Changes.QueueIn(operations));
        await StoreTalliesAsync(operations, [.. changes.Values.Where(change => change.Counts.Count > 0)], cancellation);
    }

    private static async Task StoreTalliesAsync(
        IDocumentOperations operations,
        List<Tally> changes,
        CancellationToken cancellation
    )
    {
        var table = new TableChanges(Tally.Table);
        var stored = (
            await operations.LoadManyAsync<Tally>(cancellation, changes.Select(change => change.Id))
        ).ToDictionary(tally => tally.Id);
        foreach (var change in changes)
        {
            var tally = stored.GetValueOrDefault(change.Id) ?? new(change.Id, []);
            tally.Add(change);
            if (tally.Counts.Count > 0)
            {
                table.Store(tally.Id, tally);
            }
            else
            {
                table.Delete(tally.Id);
            }
        }

        table.QueueIn(operations);
    }
}
