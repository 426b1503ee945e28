using Marten;
using QorTrial.Application.Access;
using QorTrial.Application.Participants;
using QorTrial.Application.Views;
using QorTrial.Domain;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Schedules;
using QorTrial.Store.Database;
using QorTrial.Trial.Reading;
using QorTrial.Trial.Writing;

namespace QorTrial.Application.Unfinished;

/// <summary>Only those who may enter data at the participant's site read or change an unfinished form.</summary>
internal sealed class UnfinishedForms(IDocumentStore store, ParticipantStreams streams, WritePath writes)
{
    private static readonly Refusal Changed = Refusal.Conflict(
        "record-changed",
        "basis",
        "A colleague saved this form at the same moment. Check it, and try again."
    );

    private readonly ParticipantReader reader = new(streams);

    public async Task<UnfinishedForm?> FindAsync(
        StudyScope scope,
        Participant participant,
        FormId form,
        CancellationToken cancellation
    )
    {
        await using var session = store.QuerySession();
        return SitesOf(scope).Contains(participant.Site)
            ? await session.LoadAsync<UnfinishedForm>(UnfinishedForm.IdOf(participant.Key, form), cancellation)
            : null;
    }

    public async Task<IReadOnlyList<UnfinishedForm>> OfAsync(
        StudyScope scope,
        Participant participant,
        CancellationToken cancellation
    )
    {
        await using var session = store.QuerySession();
        return SitesOf(scope).Contains(participant.Site)
            ? await session
                .Query<UnfinishedForm>()
                .Where(form => form.ParticipantKey == participant.Key)
                .OrderBy(form => form.SavedAt)
                .ToListAsync(cancellation)
            : [];
    }

    /// <summary>Those that were saved last come first.</summary>
    public async Task<IReadOnlyList<UnfinishedForm>> ListAsync(
        Selection selection,
        int most,
        CancellationToken cancellation
    )
    {
        var (study, visit) = (selection.Scope.StudyId, selection.Visit);
        var sites = SitesOf(selection.Scope).FindAll(selection.Covers);
        if (sites.Count == 0)
        {
            return [];
        }
        await using var session = store.QuerySession();
        var forms = session.Query<UnfinishedForm>().Where(form => form.Study == study && sites.Contains(form.Site));
        return await (visit is null ? forms : forms.Where(form => form.Visit == visit))
            .OrderByDescending(form => form.SavedAt)
            .Take(most)
            .ToListAsync(cancellation);
    }

    /// <param name="seen">The record on which the page was judged.</param>
    /// <param name="revision">That of the unfinished form which this one replaces; null if there was none.</param>
    public async Task<Refusal?> SaveAsync(
        StudyScope scope,
        Casebook seen,
        FormId form,
        IReadOnlyDictionary<string, string[]> inputs,
        string? revision
    )
    {
        // In the writers' turn, so that a submission or an erasure cannot pass between the check and the save.
        using var turn = await writes.Locks.LockAsync(seen.Participant.Key, CancellationToken.None);
        var found = await reader.FindAsync(scope, seen.Participant.Id, CancellationToken.None);
        if (found.IsRefused)
        {
            return found.Refusal;
        }
        var person = found.Value.Participant;
        return found.Value.At(seen.Now).RefuseIfLocked()
            ?? (
                person.Key != seen.Participant.Key || person.Submissions.Count != seen.Participant.Submissions.Count
                    ? Changed
                    : null
            )
            ?? await ReplaceAsync(
                scope,
                person,
                form,
                revision,
                new(
                    UnfinishedForm.IdOf(person.Key, form),
                    scope.StudyId,
                    person.Key,
                    person.Id,
                    person.Site,
                    form.Visit,
                    form.Instrument,
                    form.Occurrence,
                    inputs,
                    Guid.NewGuid().ToString("N"),
                    scope.Caller.Actor,
                    seen.Now.ToDateTimeOffset()
                )
            );
    }

    /// <param name="revision">The one that the caller has seen.</param>
    public Task<Refusal?> DiscardAsync(StudyScope scope, Participant participant, FormId form, string? revision) =>
        ReplaceAsync(scope, participant, form, revision, null);

    /// <summary>None in the past, and none in a study without forms, which saves looking.</summary>
    private static List<string> SitesOf(StudyScope scope) =>
        scope.AsOf is null && scope.Study.Versions.Any(version => version.Instruments.Values.Any(form => form.IsForm))
            ? [.. scope.Sites.Select(site => site.Id).Where(site => scope.May(Right.Enter, site))]
            : [];

    private async Task<Refusal?> ReplaceAsync(
        StudyScope scope,
        Participant participant,
        FormId form,
        string? revision,
        UnfinishedForm? next
    )
    {
        if (scope.RefuseUnless(Right.Enter, participant.Site) is { } refusal)
        {
            return refusal;
        }
        var id = UnfinishedForm.IdOf(participant.Key, form);
        await using var session = store.LightweightSession();
        await session.LockUntilEndAsync($"unfinished/{id}", CancellationToken.None);
        if ((await session.LoadAsync<UnfinishedForm>(id))?.Revision != revision)
        {
            return Changed;
        }
        if (next is null)
        {
            session.Delete<UnfinishedForm>(id);
        }
        else
        {
            session.Store(next);
        }
        await session.SaveChangesAsync();
        return null;
    }
}
