using FluentValidation;
using Marten;
using Npgsql;
using QorTrial.Application.Access;
using QorTrial.Application.Imports.Jobs;
using QorTrial.Application.Participants;
using QorTrial.Application.Redactions;
using QorTrial.Application.Storage;
using QorTrial.Application.Views;
using QorTrial.Domain;
using QorTrial.Domain.Studies;
using QorTrial.Store.Events;
using QorTrial.Trial.Studies;

namespace QorTrial.Application.Audit;

/// <summary>
/// Carries out <see cref="RedactText"/>. The event that the order names is redacted last. If the work is cut short, its
/// text is still there, and the same order can be given again.
/// </summary>
public sealed class Redactor(
    IDocumentStore store,
    NpgsqlDataSource database,
    Gate gate,
    Logbook logbook,
    Ledger ledger,
    ParticipantStreams participants,
    ClusterCache cache,
    Freshness freshness
)
{
    private const int StreamsAtOnce = 50;
    private const int MostRemaining = 100;

    /// <summary>
    /// A file's name is always redacted everywhere, because an import writes it into every event that it causes.
    /// </summary>
    private const string FileName = "/source/file";

    private static readonly InlineValidator<RedactionOrder> Shape = new()
    {
        validator => validator.RuleFor(order => order.Reason).RequiredText(),
    };

    internal async Task<Outcome<Redaction>> RedactAsync(RedactText request, CancellationToken cancellation)
    {
        var opened = request.Study is null ? null : await gate.OpenAsync(request.Caller, request.Study, Right.Manage);
        if (
            ((opened is null ? request.Caller.RefuseUnlessAdmin() : opened.Refusal) ?? Shape.Refuse(request.Order)) is
            { } refusal
        )
        {
            return refusal;
        }

        return await (await FindAsync(opened?.Value!.Study, request.Order, cancellation)).Then(mistake =>
            RemoveAsync(request, mistake, cancellation)
        );
    }

    private async Task<Outcome<Mistake>> FindAsync(Study? study, RedactionOrder order, CancellationToken cancellation)
    {
        var entry = await EventRows.FindAsync(
            database,
            Streams.Within(study?.Id ?? Streams.Server),
            order.Sequence,
            cancellation
        );
        if (entry is null)
        {
            return Refusal.NotFound(
                "sequence",
                $"There is no event with the sequence {order.Sequence} {(study is null ? "outside the studies" : "in the study")}."
            );
        }

        var offered = RedactableText.In(entry, study).ToList();
        if (offered.FindAll(text => text.Path == (order.Path ?? text.Path)) is not [var (path, words)])
        {
            return Refusal.Invalid(
                "path",
                offered.Count == 0
                    ? "The event holds no text that can be redacted. "
                        + "Only reasons, notes, and fields and items of type text or note can, and only once."
                    : "Give the path of one of the event's texts: "
                        + $"{string.Join(", ", offered.Select(text => text.Path))}."
            );
        }

        if (
            words.Trim() is { Length: >= TextSearch.ShortestQuote } quote
            && order.Reason.Contains(quote, StringComparison.OrdinalIgnoreCase)
        )
        {
            return Refusal.Invalid("reason", "The reason repeats the text, which would then stay in the history.");
        }

        var mistake = new Mistake(study, entry, path, words);
        return await CriterionMetAsync(mistake, entry.Stream, cancellation) is { } criterion
            ? Refusal.Conflict(
                "decides-eligibility",
                "path",
                $"The text is what meets the criterion {criterion}. If it is wrong, correct the field first."
            )
            : mistake;
    }

    private async Task<Outcome<Redaction>> RemoveAsync(
        RedactText request,
        Mistake mistake,
        CancellationToken cancellation
    )
    {
        var (search, own, account) = (
            new TextSearch(database, mistake.Study, mistake.Text, cancellation),
            mistake.Entry.Stream,
            TextSearch.AccountOf(mistake.Entry)
        );
        var copies = account is null ? [] : await search.StreamsOfAccountAsync(account);
        if (
            copies.Count > 0
            && request.Caller.RefuseUnlessAdministers(copies.Select(Streams.StudyOf).OfType<string>()) is { } refusal
        )
        {
            return refusal;
        }

        var alike = request.Order.Everywhere || mistake.Path == FileName ? await search.StreamsAsync() : [];
        IEnumerable<(string[], string?)> BatchesOf(IEnumerable<string> streams, string? about) =>
            streams.Except([own]).Chunk(StreamsAtOnce).Select(batch => (batch, about));
        var others = 0;
        foreach (var (batch, about) in BatchesOf(alike, null).Concat(BatchesOf(copies.Except(alike), account)))
        {
            await using var earlier = store.LightweightSession();
            others += (
                await StageAsync(earlier, request, mistake, batch, () => search.PlacesAsync(batch, about), cancellation)
            ).Count;
            await cache.CommitAsync(earlier);
        }

        await using var session = store.LightweightSession();
        var staged = await StageAsync(
            session,
            request,
            mistake,
            [own],
            () => search.PlacesAsync([own], null),
            cancellation
        );
        await cache.CommitAsync(session);

        var redaction = new Redaction(
            own,
            staged.GetValueOrDefault(own, []),
            others,
            await search.SequencesAsync().Take(MostRemaining).ToListAsync(cancellation)
        );
        request.Idempotency?.Remember(session, redaction, about: []);
        await session.SaveChangesAsync(CancellationToken.None);

        // Wait for the projection, because the lists hold the text until it has reached the redaction.
        await freshness.WaitAsync(cancellation);
        return redaction;
    }

    /// <summary>Queues the redaction of each stream that holds the text, and gives its places.</summary>
    private async Task<Dictionary<string, List<TextPlace>>> StageAsync(
        IDocumentSession session,
        RedactText request,
        Mistake mistake,
        string[] streams,
        Func<ValueTask<ILookup<string, TextPlace>>> find,
        CancellationToken cancellation
    )
    {
        // Read the streams' heads before searching. If another event copies the text in between, the append then fails,
        // and the redaction is tried again.
        var heads = new Dictionary<string, StreamHead>();
        foreach (var stream in streams)
        {
            heads[stream] = await logbook.HeadAsync(stream, cancellation);
        }

        var staged = new Dictionary<string, List<TextPlace>>();
        foreach (var places in await find())
        {
            if (
                places.All(place => RedactableText.FieldOf(place.Path) is null)
                || await CriterionMetAsync(mistake, places.Key, cancellation) is null
            )
            {
                ledger.Append(
                    session,
                    heads[places.Key],
                    request.Caller.Actor,
                    [new TextRedacted(staged[places.Key] = [.. places], request.Order.Reason)]
                );
                AppendOnlyGuard.ApplyRedactions(session, places.Key);
            }
        }

        Idempotency.EraseAnswersAbout(session, staged.Keys);
        if (mistake.Study is { } study)
        {
            ImportJobs.Forget(session, study.Id);
        }

        return staged;
    }

    /// <summary>The criterion that rests on this very text in the stream's participant, if any.</summary>
    private async Task<string?> CriterionMetAsync(Mistake mistake, string stream, CancellationToken cancellation)
    {
        if (mistake.Study is not { } study || Streams.AsParticipant(stream) is not var (_, key))
        {
            return null;
        }

        await using var session = store.QuerySession();
        var participant = (await participants.LoadAsync(session, study.Id, key, cancellation)).Participant;
        bool HoldsText(string field) => participant.Fields.GetValueOrDefault(field)?.Text == mistake.Text;

        return study
            .Version(participant.ScreeningVersion)
            .Eligibility.FirstOrDefault(criterion =>
                criterion.Require?.References.Any(field => HoldsText(field.Name))
                ?? (HoldsText(criterion.Field) && criterion.OneOf.Any(value => value.Text == mistake.Text))
            )
            ?.Id;
    }

    private sealed record Mistake(Study? Study, AuditEntry Entry, string Path, string Text);
}
