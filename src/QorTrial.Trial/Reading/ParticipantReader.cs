using System.Runtime.CompilerServices;
using QorTrial.Application.Access;
using QorTrial.Application.Participants;
using QorTrial.Application.Past;
using QorTrial.Application.Views;
using QorTrial.Domain;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Participants.Commands;
using QorTrial.Trial.Participants;

namespace QorTrial.Trial.Reading;

/// <summary>
/// The one place where participants are read for a caller. Every method takes the caller's scope, gives only those whom
/// the caller may see, and gives them as they stood at the scope's moment.
/// </summary>
internal sealed class ParticipantReader(ParticipantStreams streams)
{
    /// <summary>This is also the answer for a participant of a site that the caller may not see.</summary>
    public static Refusal NotFound(string id) =>
        Refusal.NotFound("participant", $"There is no participant {Quote.Of(id)}.");

    /// <param name="id">The id that they have today, even if the scope lies in the past.</param>
    public async Task<Outcome<StoredParticipant>> FindAsync(StudyScope scope, string id, CancellationToken cancellation)
    {
        var found = await RevealAsync(scope, await streams.ReadByIdAsync(scope.StudyId, id, cancellation));
        return found.Participant.IsScreened && scope.May(Right.Read, found.Participant.Site)
            ? found
            : scope.Hide(found.Participant, NotFound(id));
    }

    /// <summary>
    /// The same casebook, with its identifying values readable if the caller enters or monitors data at the
    /// participant's site. No other read gives those.
    /// </summary>
    public async ValueTask<Casebook> IdentifyAsync(
        StudyScope scope,
        Casebook casebook,
        CancellationToken cancellation
    ) =>
        scope.SeesIdentifiersAt(casebook.Participant.Site) && casebook.Participant.Digests.Any()
            ? new(casebook.Study, await streams.IdentifyAsync(casebook.Participant, cancellation), casebook.Now)
            : casebook;

    /// <summary>
    /// The participant that a deviation or a query belongs to. A reader of the site where it arose gets them even after
    /// they have moved, so show that deviation or query and nothing else.
    /// </summary>
    public async Task<Outcome<StoredParticipant>> FindAsync(
        StudyScope scope,
        MatterCommand about,
        CancellationToken cancellation
    )
    {
        if (about.FindKey() is not { } key)
        {
            return about.NotFound();
        }

        var found = await RevealAsync(scope, await streams.ReadByKeyAsync(scope.StudyId, key, cancellation));
        if (about.SiteIn(found.Participant) is not { } site)
        {
            return about.NotFound();
        }

        return scope.May(Right.Read, site) || scope.May(Right.Read, found.Participant.Site)
            ? found
            : scope.Hide(found.Participant, about.NotFound());
    }

    /// <summary>
    /// The ids that participants have today and that start with a text, normalized. An id does not show its site, so a
    /// caller who may not see every site gets none.
    /// </summary>
    public async Task<IReadOnlySet<string>> IdsAsync(StudyScope scope, string prefix, CancellationToken cancellation) =>
        scope.IsWholeStudy ? await streams.IdsAsync(scope.StudyId, prefix, cancellation) : [];

    /// <summary>
    /// Everyone who was ever at a selected site, in the order of their ids. Someone who has moved brings other sites'
    /// forms along, so keep only what <see cref="Selection.Covers"/>. A database connection is busy until the last has
    /// been taken.
    /// </summary>
    public IAsyncEnumerable<StoredParticipant> AllAsync(Selection selection, CancellationToken cancellation) =>
        WithinAsync(selection, streams.ReadAllAsync(selection.Scope.StudyId, cancellation));

    /// <summary>
    /// As <see cref="AllAsync"/>, for a download. That goes at the client's pace, so this holds no connection between
    /// batches.
    /// </summary>
    public IAsyncEnumerable<StoredParticipant> AllForDownloadAsync(
        Selection selection,
        CancellationToken cancellation
    ) => WithinAsync(selection, streams.ReadAllInBatchesAsync(selection.Scope.StudyId, cancellation));

    /// <summary>
    /// Those of <see cref="AllAsync"/> who have events between two points of the history, as they stood at each point.
    /// </summary>
    /// <param name="to">Null for the present.</param>
    public async IAsyncEnumerable<(Participant Before, Participant After)> ChangedAsync(
        Selection selection,
        AsOf from,
        AsOf? to,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        var scope = selection.Scope;
        await foreach (var stream in streams.ReadAllAsync(scope.StudyId, cancellation))
        {
            if (from.Of(stream.Events).Count == (to?.Of(stream.Events) ?? stream.Events).Count)
            {
                continue;
            }

            var (before, after) = (
                (await RevealAsync(scope, stream, from)).Participant,
                (await RevealAsync(scope, stream, to)).Participant
            );
            if (WasEverIn(selection, before) || WasEverIn(selection, after))
            {
                yield return (before, after);
            }
        }
    }

    private static bool WasEverIn(Selection selection, Participant participant) =>
        participant.Placements.Exists(placement => selection.Covers(placement.Site));

    private async IAsyncEnumerable<StoredParticipant> WithinAsync(
        Selection selection,
        IAsyncEnumerable<ParticipantEvents> everyone
    )
    {
        await foreach (var stream in everyone)
        {
            var found = await RevealAsync(selection.Scope, stream);
            if (WasEverIn(selection, found.Participant))
            {
                yield return found;
            }
        }
    }

    private ValueTask<StoredParticipant> RevealAsync(StudyScope scope, ParticipantEvents stream) =>
        RevealAsync(scope, stream, scope.AsOf);

    /// <summary>
    /// Every participant that a caller gets is made here, so this is where they get their arm, if the scope has arms.
    /// </summary>
    private async ValueTask<StoredParticipant> RevealAsync(StudyScope scope, ParticipantEvents stream, AsOf? moment)
    {
        var found = await streams.FoldAsync(scope.StudyId, stream.Key, moment?.Of(stream.Events) ?? stream.Events);
        if (scope.HasArms && found.Participant.Randomisation is { Arm: null } drawn)
        {
            var revealed = drawn with { Arm = await scope.HiddenArmAsync(drawn.Number) };
            found = found with { Participant = found.Participant with { Randomisation = revealed } };
        }

        return moment is null ? found : found with { Study = found.Study.UnderRulesAsOf(moment.Moment) };
    }
}
