using System.Text.Json;
using JasperFx.Events;
using Marten;
using NodaTime;
using QorTrial.Application.Audit;
using QorTrial.Application.Storage;
using QorTrial.Domain.Allocation;
using QorTrial.Domain.Participants;
using QorTrial.Store.Events;
using QorTrial.Trial.Participants;
using QorTrial.Trial.Studies;

namespace QorTrial.Trial.Views;

/// <summary>What an event is found by. It holds no free text.</summary>
/// <param name="Study">Empty for an event of the server itself, as of an account.</param>
/// <param name="Site">
/// The site whose readers may see it. <see cref="TrailIndex.EverySite"/> shows it to all readers, and null only to
/// readers of the whole study.
/// </param>
/// <param name="Key">The key of <paramref name="Participant"/>.</param>
internal sealed record TrailRow(
    string Study,
    Instant Recorded,
    long Sequence,
    string Actor,
    string Type,
    string? Site,
    string? Key,
    string? Participant
);

/// <summary>The audit trail's index: a row for each event, which the views' projection writes.</summary>
internal static class TrailIndex
{
    public const string Table = "audit_trail";
    public const string EverySite = "";

    public const string Schema = $"""
        create table if not exists {Table} (
          study text, recorded timestamptz, sequence bigint, actor text not null, type text not null, site text, key text, participant text,
          primary key (study, recorded, sequence));
        create index if not exists {Table}_actor on {Table} (study, actor, recorded, sequence);
        create index if not exists {Table}_type on {Table} (study, type, recorded, sequence);
        create index if not exists {Table}_site on {Table} (study, site, recorded, sequence);
        create index if not exists {Table}_key on {Table} (key);
        """;

    /// <param name="events">In order, and all of their stream if there is a participant.</param>
    /// <param name="participant">As they were before these events, if the stream is theirs.</param>
    public static IEnumerable<TrailRow> RowsOf(ViewCatalog views, Participant? participant, IEnumerable<IEvent> events)
    {
        // Skip tombstones. Marten writes them into the gaps that failed appends leave, and they are not part of the
        // history. The blind's events are no part of any trail.
        foreach (var stored in events.Where(stored => stored.Data is not (Tombstone or BlindEvent)))
        {
            var stream = stored.StreamKey!;
            participant = participant is null ? null : StoredParticipant.Fold(participant, [stored]);
            var (site, key, id) = participant is { IsScreened: true }
                ? (participant.Site, participant.Key, participant.Id)
                : SubjectOf(views, stream, stored.Data);
            yield return new(
                Streams.StudyOf(stream) ?? "",
                stored.RecordedAt(),
                stored.Sequence,
                stored.GetHeader(Chain.ActorHeader)?.ToString() ?? "",
                stored.EventTypeName,
                site,
                key,
                id
            );
        }
    }

    /// <summary>One statement for the whole batch.</summary>
    public static void Store(IDocumentOperations operations, List<TrailRow> rows) =>
        operations.QueueSqlCommand(
            $"insert into {Table} select * from jsonb_populate_recordset(null::{Table}, "
                + "?::jsonb) on conflict do nothing",
            JsonSerializer.Serialize(rows, TrialJson.Options)
        );

    private static (string? Site, string? Key, string? Participant) SubjectOf(
        ViewCatalog views,
        string stream,
        object fact
    ) =>
        fact switch
        {
            AccessRefused refused => (refused.Site, refused.Key, refused.Participant),
            IAboutParticipant about => (about.Site, about.ParticipantKey, about.Participant),
            IAboutSite about => (about.Site, null, null),
            _ => (
                stream.Split('/') is ["study", _, .. var rest] && (rest is [] || views.OpenStreams.Contains(rest[0]))
                    ? EverySite
                    : null,
                null,
                null
            ),
        };
}
