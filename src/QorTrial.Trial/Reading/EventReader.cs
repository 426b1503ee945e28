using Npgsql;
using QorTrial.Application.Access;
using QorTrial.Application.Audit;
using QorTrial.Application.Views;
using QorTrial.Domain;
using QorTrial.Store.Events;
using QorTrial.Trial.Studies;
using QorTrial.Trial.Views;

namespace QorTrial.Trial.Reading;

/// <summary>
/// Reads events as they are stored, for the audit, within what <see cref="ParticipantReader"/> lets the caller see.
/// </summary>
internal sealed class EventReader(NpgsqlDataSource database, ParticipantReader participants)
{
    /// <summary>One participant's events after a version, up to the scope's moment.</summary>
    public async Task<Outcome<List<AuditEntry>>> OfParticipantAsync(
        StudyScope scope,
        string id,
        long afterVersion,
        int most,
        CancellationToken cancellation
    )
    {
        var found = await participants.FindAsync(scope, id, cancellation);
        if (found.IsRefused)
        {
            return found.Refusal;
        }

        var head = found.Value.Head;
        return await EventRows
            .OfStreamAsync(database, head.Stream, afterVersion, most, cancellation)
            .Where(entry => entry.Version <= head.Version)
            .ToListAsync(cancellation);
    }

    /// <summary>
    /// The study's events up to the present, in the order of their sequence. For some sites only, they are those of the
    /// study's own stream and of the participants who are at those sites. The blind's stream is among them only
    /// once the study is unblinded, and only for the whole study.
    /// </summary>
    public async Task<IAsyncEnumerable<AuditEntry>> AllAsync(Selection selection, CancellationToken cancellation)
    {
        var study = selection.Scope.StudyId;
        if (selection.IsEverySite)
        {
            var all = selection.Scope.Present.Unblinded ? Streams.WithBlind(study) : Streams.Within(study);
            return EventRows.InOrderAsync(database, all, cancellation);
        }

        var streams = await participants
            .AllAsync(selection, cancellation)
            .Where(found => selection.Covers(found.Participant.Site))
            .Select(found => found.Head.Stream)
            .Append(Streams.OfStudy(study))
            .ToArrayAsync(cancellation);
        return EventRows.InOrderAsync(database, StreamSet.Named(streams), cancellation);
    }

    /// <summary>
    /// Whether the study has ever stored an event of one of those types, at any site. It only tells whether a read of
    /// the participants is worth making: show the caller nothing that rests on it alone.
    /// </summary>
    public ValueTask<bool> HasAnyAsync(StudyScope scope, string[] types, CancellationToken cancellation) =>
        EventRows.AnyAsync(database, Streams.Within(scope.StudyId), types, cancellation);

    /// <summary>
    /// For admins: the events outside any study, in the order of their sequence. The snapshot is taken when the first
    /// is asked for.
    /// </summary>
    public Outcome<IAsyncEnumerable<AuditEntry>> OfServer(Caller caller, CancellationToken cancellation) =>
        (caller.RefuseUnlessAdmin() ?? (Outcome<Caller>)caller).Select(_ =>
            EventRows.InOrderAsync(database, Streams.Within(Streams.Server), cancellation)
        );

    /// <summary>The audit trail of the selected sites, up to the scope's moment.</summary>
    /// <param name="participant">
    /// Narrows it to one participant. Their trail is whole, whichever sites they were at before.
    /// </param>
    public async Task<Outcome<TrailQuery>> TrailAsync(
        Selection selection,
        string? participant,
        CancellationToken cancellation
    )
    {
        var (scope, trail) = (selection.Scope, TrailQuery.OfWholeStudy(database, selection.Scope.StudyId));
        if (participant is not null)
        {
            var found = await participants.FindAsync(scope, participant, cancellation);
            if (found.IsRefused)
            {
                return found.Refusal;
            }

            trail.Where.Add(key => $"t.key = {key}", found.Value.Participant.Key);
        }

        if (selection.Site is { } site)
        {
            trail.Where.Add(only => $"t.site = {only}", site);
        }
        else if (!scope.IsWholeStudy && participant is null)
        {
            trail.Where.Add(sites => $"t.site = any({sites})", selection.Sites.Append(TrailIndex.EverySite).ToArray());
        }

        trail.Where.Add(moment => $"t.recorded <= {moment}", scope.AsOf?.Moment.ToDateTimeOffset());
        return trail;
    }
}
