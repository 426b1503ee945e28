using Marten;
using NodaTime;
using QorTrial.Application.Access;
using QorTrial.Application.Audit;
using QorTrial.Application.Participants;
using QorTrial.Domain.Forms;
using QorTrial.Domain.Protocols;
using QorTrial.Trial.Participants;
using QorTrial.Trial.Writing;

namespace QorTrial.Application.Links;

/// <summary>The participant's way in, where the token stands in for <see cref="Gate"/>.</summary>
public sealed class Sittings(
    IDocumentStore store,
    ParticipantStreams streams,
    ParticipantWriter writer,
    LinkWording wording,
    Ledger ledger
)
{
    /// <summary>Changes nothing. Null for a token that was never issued.</summary>
    public async Task<Sitting?> OpenAsync(string token, CancellationToken cancellation)
    {
        await using var session = store.QuerySession();
        return await LoadAsync(session, ApiToken.HashOf(token), cancellation);
    }

    /// <summary>Adds to a form's draft, unless the form has been submitted or the link has stopped meanwhile.</summary>
    public Task SaveAsync(
        Sitting sitting,
        string instrument,
        IReadOnlyDictionary<string, decimal?> changes,
        Instant? shownAt
    ) => SaveAsync(sitting, instrument, GivenValues.OfNumbers(changes).Values, shownAt);

    /// <summary>The same, for answers of any type.</summary>
    internal async Task SaveAsync(
        Sitting sitting,
        string instrument,
        IReadOnlyDictionary<string, FieldValue?> changes,
        Instant? shownAt
    )
    {
        // Not cancelled with the request: the participant may have closed the page, which is what drafts are for.
        using var turn = await writer.Path.Locks.LockAsync(sitting.Link.ParticipantKey, CancellationToken.None);
        await using var session = store.LightweightSession();
        if ((await LoadAsync(session, sitting.Key, CancellationToken.None))?.Find(instrument) is { } open)
        {
            session.Store(open.Draft.With(changes, shownAt, ledger.Now) with { Wording = open.Form.Used });
            await session.SaveChangesAsync();
        }
    }

    /// <summary>The link's participant, as the target of a write.</summary>
    internal WriteTarget TargetOf(IQuerySession session, ParticipantLink link) =>
        new WriteTarget.ByKey(streams, session, link.ParticipantKey);

    private async Task<Sitting?> LoadAsync(IQuerySession session, string key, CancellationToken cancellation) =>
        await session.LoadAsync<ParticipantLink>(key, cancellation) is { } link
            ? await OfAsync(
                session,
                link,
                await streams.LoadAsync(session, link.Study, link.ParticipantKey, cancellation),
                cancellation
            )
            : null;

    /// <param name="stored">
    /// As loaded for a write, with the identifying values. A condition may rest on one, and must come out here as it
    /// does when the form is stored.
    /// </param>
    internal async Task<Sitting> OfAsync(
        IQuerySession session,
        ParticipantLink link,
        StoredParticipant stored,
        CancellationToken cancellation
    )
    {
        var casebook = stored.At(ledger.NowFor(stored.Head));
        var (state, forms) = (link.StateIn(casebook), new List<OpenForm>());
        foreach (var form in state == LinkState.Active ? link.FormsIn(casebook) : [])
        {
            var draft = await session.LoadAsync<Draft>(Draft.IdOf(link, form.Instrument), cancellation)
                ?? Draft.Empty(link, form.Instrument);
            if (
                await wording.OfAsync(casebook, form, link.Language, draft.Wording) is { } worded
                && new OwnAnswers(casebook, form, draft.AllAnswers()) is { HasQuestions: true } answers
            )
            {
                var number = link.Instruments.TakeWhile(other => other != form.Instrument).Count() + 1;
                forms.Add(new(number, worded, draft) { Answers = answers });
            }
        }

        return new(state == LinkState.Active && forms.Count == 0 ? LinkState.Finished : state, forms)
        {
            Link = link,
            Stored = stored,
            Opens =
                state == LinkState.Waiting
                    ? link.FormsIn(casebook).First().Window?.Opens.InZone(casebook.Zone).LocalDateTime
                    : null,
        };
    }
}
