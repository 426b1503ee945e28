using JasperFx.Events;
using JasperFx.Events.Projections;
using Marten;
using Marten.Events.Projections;
using QorTrial.Application.Audit;
using QorTrial.Application.Completion;
using QorTrial.Application.Deviations;
using QorTrial.Application.Flow;
using QorTrial.Application.Monitoring;
using QorTrial.Application.Participants;
using QorTrial.Application.Reports;
using QorTrial.Application.Scores;
using QorTrial.Application.Storage;
using QorTrial.Application.Studies;
using QorTrial.Application.Worklist;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Studies;

namespace QorTrial.Application.Views;

/// <summary>
/// Keeps every study-wide view. Each is a pure function of a participant as of their last event, so this folds the participant
/// before and after a batch and writes the difference. It never reads the clock: a rebuild gives the same result.
/// </summary>
internal sealed class ViewProjection(Func<StudyCatalog> studies) : IProjection
{
    public const string Name = "views";

    public static readonly RowView[] Lists =
    [
        new RowView<ParticipantItem>("participant", ParticipantItem.RowsOf),
        new RowView<ScoreItem>("score", ScoreItem.RowsOf),
        new RowView<FormItem>("form", FormItem.RowsOf),
        new RowView<DeviationItem>("deviation", DeviationItem.RowsOf),
        new RowView<QueryItem>("query", QueryItem.RowsOf),
        new RowView<WorkItem>("work", WorkItem.RowsOf),
    ];

    private static readonly (string View, Func<Casebook, IEnumerable<Count>> CountsOf)[] Tallies =
    [
        (FlowQuery.View, FlowQuery.CountsOf),
        (EnrollmentQuery.View, EnrollmentQuery.CountsOf),
        (DeviationCounts.View, DeviationCounts.CountsOf),
        (CompletionQuery.View, CompletionQuery.CountsOf),
        (SiteRiskQuery.View, SiteIndicator.CountsOf),
        (ScoreMoments.View, ScoreMoments.CountsOf),
    ];

    public static Func<Casebook, IEnumerable<Row<TItem>>> RowsOf<TItem>() => Lists.OfType<RowView<TItem>>().Single().RowsOf;

    public static void Register(StoreOptions options, Func<StudyCatalog> studies)
    {
        options.Schema.For<Tally>().DocumentAlias("tally").Metadata(metadata => metadata.DisableInformationalFields());
        Array.ForEach(Lists, list => list.Register(options));
        options.Projections.Add(new ViewProjection(studies), ProjectionLifecycle.Async, Name, async =>
        {
            async.BatchSize = 2000;
            async.DeleteViewTypeOnTeardown<Tally>();
            async.DeleteDataInTableOnTeardown(TrailIndex.Table);
            Array.ForEach(Lists, list => async.DeleteViewTypeOnTeardown(list.DocumentType));
        });
    }

    public async Task ApplyAsync(IDocumentOperations operations, IReadOnlyList<IEvent> events, CancellationToken cancellation)
    {
        var batch = events.Where(stored => Streams.AsParticipant(stored.StreamKey!) is not null).ToLookup(stored => stored.StreamKey!);
        string[] continued = [.. batch.Where(stream => stream.First().Version > 1).Select(stream => stream.Key)];
        var earlier = await StreamReads.ManyAsync(operations, continued, cancellation, before: events.Count == 0 ? 0 : events[0].Sequence);
        var tables = Array.ConvertAll(Lists, list => (List: list, Changes: list.NoChanges()));
        var changes = new Dictionary<string, Tally>();

        // A rebuild runs with no cache behind the catalog, and would read the protocol again for each participant.
        var known = new Dictionary<string, Study>();
        List<TrailRow> trail = [.. TrailIndex.RowsOf(null, events.Where(stored => !batch.Contains(stored.StreamKey!)))];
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

            trail.AddRange(TrailIndex.RowsOf(was, stream));
            Array.ForEach(tables, table => table.List.Update(table.Changes, before, after));

            // Both folds have lost a redacted text already, so no difference shows which rows still hold it.
            if (stream.Any(stored => stored.Data is TextRedacted))
            {
                Array.ForEach(tables, table => table.List.Update(table.Changes, null, after));
            }

            Count(changes, before, -1);
            Count(changes, after, 1);
        }

        TrailIndex.Store(operations, trail);
        Array.ForEach(tables, table => table.Changes.QueueIn(operations));
        await StoreTalliesAsync(operations, [.. changes.Values.Where(change => change.Counts.Count > 0)], cancellation);
    }

    public static void Count(Dictionary<string, Tally> tallies, Casebook? casebook, int sign)
    {
        foreach (var (view, countsOf) in casebook is null ? [] : Tallies)
        {
            (string Site, Tally Tally)? last = null;
            foreach (var count in countsOf(casebook!))
            {
                if (last?.Site != count.Site)
                {
                    var id = Tally.IdOf(view, casebook!.Study.Id, count.Site);
                    last = (count.Site, tallies.GetValueOrDefault(id) ?? (tallies[id] = new(id, [])));
                }

                last!.Value.Tally.Add(count.Key, sign * count.Amount);
            }
        }
    }

    private static async Task StoreTalliesAsync(IDocumentOperations operations, List<Tally> changes, CancellationToken cancellation)
    {
        var table = new TableChanges("mt_doc_tally");
        var stored = (await operations.LoadManyAsync<Tally>(cancellation, changes.Select(change => change.Id))).ToDictionary(tally => tally.Id);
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
