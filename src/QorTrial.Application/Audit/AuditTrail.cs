using System.Globalization;
using NodaTime;
using Npgsql;
using QorTrial.Application.Access;
using QorTrial.Application.Events;
using QorTrial.Application.Participants;
using QorTrial.Application.Reading;
using QorTrial.Application.Views;
using QorTrial.Domain;
using QorTrial.Domain.Studies;

namespace QorTrial.Application.Audit;

/// <summary>Events as sentences, found through <see cref="TrailIndex"/>.</summary>
public sealed class AuditTrail(NpgsqlDataSource database, ParticipantStreams participants, Freshness freshness, RefusalLog refusals)
{
    private readonly ParticipantReader reader = new(participants);

    /// <summary>Steps from one actor to the next in the index, and so reads one row of each.</summary>
    private const string Actors = $"""
        with recursive found(actor) as (
          select min(actor) from {TrailIndex.Table} where study = $1
          union all
          select (select min(actor) from {TrailIndex.Table} where study = $1 and actor > found.actor) from found where actor is not null)
        select actor from found where actor is not null
        """;

    /// <summary>The names that a trail can be filtered by.</summary>
    public static IEnumerable<string> Types => EventCatalog.Types.Keys.Order(StringComparer.Ordinal);

    /// <summary>One participant's history, oldest first.</summary>
    public Task<Outcome<Page<TrailEntry>>> OfParticipantAsync(StudyScope scope, string participant, Paging paging, CancellationToken cancellation) =>
        Selection.Of(scope).Then(selection => ListAsync(selection, new(participant, OldestFirst: true), paging, cancellation));

    /// <summary>One participant's last few entries, newest first.</summary>
    public Task<Outcome<Page<TrailEntry>>> LatestAsync(StudyScope scope, string participant, int count, CancellationToken cancellation) =>
        Selection.Of(scope).Then(selection => ListAsync(selection, new(participant), new(null, count), cancellation));

    /// <summary>What happened in a study, within the selected sites. One participant's trail is whole, wherever they were before.</summary>
    public async Task<Outcome<Page<TrailEntry>>> ListAsync(Selection selection, TrailFilter filter, Paging paging, CancellationToken cancellation)
    {
        var (scope, where) = (selection.Scope, new Conditions(selection.Scope.StudyId));
        if (filter.Participant is not null)
        {
            var found = await reader.FindAsync(scope, filter.Participant, cancellation);
            if (found.IsRefused)
            {
                return found.Refusal;
            }

            where.Add(key => $"t.key = {key}", found.Value.Participant.Key);
        }

        if (selection.Site is { } site)
        {
            where.Add(only => $"t.site = {only}", site);
        }
        else if (!scope.IsWholeStudy && filter.Participant is null)
        {
            where.Add(sites => $"t.site = any({sites})", selection.Sites.Append(TrailIndex.EverySite).ToArray());
        }

        if (scope.AsOf is { } past)
        {
            where.Add(moment => $"t.recorded <= {moment}", past.Moment.ToDateTimeOffset());
        }

        return await PageAsync(scope.Study, where, filter, selection.Site is { } local ? scope.Study.ZoneOf(local) : DateTimeZone.Utc, paging, cancellation);
    }

    /// <summary>For admins: what happened to accounts, and what was refused outside any study.</summary>
    public async Task<Outcome<Page<TrailEntry>>> OfServerAsync(Caller caller, TrailFilter filter, Paging paging, CancellationToken cancellation) =>
        caller.RefuseUnlessAdmin() ?? await PageAsync(null, new(""), filter, DateTimeZone.Utc, paging, cancellation);

    private static bool Names(string wanted, string actor) => actor.Equals(wanted, StringComparison.OrdinalIgnoreCase)
        || actor.StartsWith($"{wanted} (", StringComparison.OrdinalIgnoreCase)
        || actor.EndsWith($"({wanted})", StringComparison.OrdinalIgnoreCase);

    private static string CursorOf(TrailEntry entry) => string.Create(CultureInfo.InvariantCulture, $"{Chain.Format(entry.RecordedAt)}/{entry.Sequence}");

    private async Task<Outcome<Page<TrailEntry>>> PageAsync(Study? study, Conditions where, TrailFilter filter, DateTimeZone zone, Paging paging, CancellationToken cancellation)
    {
        var period = filter.PeriodIn(zone);
        if (period.IsRefused)
        {
            return period.Refusal;
        }

        where.Add(from => $"t.recorded >= {from}", period.Value.From?.ToDateTimeOffset());
        where.Add(until => $"t.recorded < {until}", period.Value.Until?.ToDateTimeOffset());
        if (filter.Type is not null && !Types.Contains(filter.Type))
        {
            return Refusal.Invalid("type", $"Unknown type {Quote.Of(filter.Type)}. Expected one of: {string.Join(", ", Types)}.");
        }

        where.Add(type => $"t.type = {type}", filter.Type);
        where.Add(only => $"t.sequence = {only}", filter.Sequence);
        if (paging.After is not null)
        {
            if (paging.After.Split('/') is not [var time, var number]
                || !DateTimeOffset.TryParse(time, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal, out var recorded)
                || !long.TryParse(number, NumberStyles.None, CultureInfo.InvariantCulture, out var sequence))
            {
                return Paging.BadCursor;
            }

            where.Add(at => $"(t.recorded, t.sequence) {(filter.OldestFirst ? '>' : '<')} ({at}, {where.Parameter(sequence)})", recorded);
        }

        await refusals.FlushAsync(cancellation);
        var fresh = await freshness.WaitAsync(cancellation);
        if (filter.Actor?.Trim() is { } wanted)
        {
            var actors = await database.RowsAsync(Actors, [study?.Id ?? ""], row => row.GetString(0), cancellation).Where(actor => Names(wanted, actor)).ToArrayAsync(cancellation);
            where.Add(actor => actors.Length == 1 ? $"t.actor = {actor}" : $"t.actor = any({actor})", actors.Length == 1 ? actors[0] : actors);
        }

        var order = filter.OldestFirst ? "asc" : "desc";
        var entries = await database.RowsAsync(
            $"""
            select {EventRows.Columns}, nullif(t.site, '{TrailIndex.EverySite}'), t.participant from {TrailIndex.Table} t join mt_events e on e.seq_id = t.sequence
            where {where.Sql} order by t.recorded {order}, t.sequence {order} limit {where.Parameter(paging.Limit + 1)}
            """,
            [.. where.Values],
            row => TrailEntry.Of(EventRows.Read(row), study, row.TextOrNull(7), row.TextOrNull(8)),
            cancellation).ToListAsync(cancellation);
        return paging.Cut(entries, CursorOf, entry => entry) with { Stale = !fresh };
    }

    /// <summary>The SQL is always ours; users' values go in as parameters.</summary>
    private sealed class Conditions(string study)
    {
        public List<object> Values { get; } = [study];

        public string Sql { get; private set; } = "t.study = $1";

        public string Parameter(object value)
        {
            Values.Add(value);
            return $"${Values.Count}";
        }

        /// <summary>No condition when the value is null.</summary>
        public void Add(Func<string, string> condition, object? value) => Sql += value is null ? "" : $" and {condition(Parameter(value))}";
    }
}
