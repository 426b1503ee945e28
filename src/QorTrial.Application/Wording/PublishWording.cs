using Marten;
using QorTrial.Application.Access;
using QorTrial.Application.Audit;
using QorTrial.Application.Storage;
using QorTrial.Application.Tables;
using QorTrial.Domain;
using QorTrial.Store.Events;

namespace QorTrial.Application.Wording;

/// <param name="File">A table of <c>item, code, text</c>, as it was saved.</param>
public sealed record PublishWording(
    Caller Caller,
    string Study,
    string Instrument,
    string Language,
    byte[] File,
    TableOptions Options
) : Request<WordingReceipt>(Caller);

/// <param name="Changed">False if the latest version already had these words, so that nothing was stored.</param>
/// <param name="Notices">What the reader took the file to mean.</param>
public sealed record WordingReceipt(
    string Instrument,
    string Language,
    int Version,
    bool Changed,
    IReadOnlyList<string> Notices
);

public static class PublishWordingHandler
{
    public static async Task<Outcome<WordingReceipt>> Handle(
        PublishWording request,
        IDocumentSession session,
        Gate gate,
        Ledger ledger,
        ClusterCache cache
    )
    {
        var scope = await gate.OpenAsync(request.Caller, request.Study, Right.Manage);
        var instrument = scope.IsRefused
            ? scope.Refusal
            : WordingQueries.InstrumentOf(scope.Value.Study, request.Instrument);
        var language = LanguageTag.Parse(request.Language);
        if (instrument.IsRefused || language.IsRefused)
        {
            return (instrument.Refusal ?? language.Refusal)!;
        }

        using var table = WordingFile.Open(new MemoryStream(request.File), request.Options);
        if (WordingFile.Read(table, instrument.Value) is not { } wording)
        {
            return table.Faults.ToRefusal()!;
        }

        var stream = WordingQueries.StreamOf(request.Study);
        var events = await session.Events.FetchStreamAsync(stream);
        var latest = events
            .Select(stored => stored.Data)
            .OfType<WordingPublished>()
            .LastOrDefault(known => known.Instrument == request.Instrument && known.Language == language.Value);
        var changed =
            latest is null
            || latest.Items.Count != wording.Items.Count
            || !latest.Items.Zip(wording.Items).All(pair => pair.First.Says(pair.Second));
        var receipt = new WordingReceipt(
            request.Instrument,
            language.Value,
            (latest?.Version ?? 0) + (changed ? 1 : 0),
            changed,
            table.Notices
        );
        ledger.Append(
            session,
            StreamHead.Of(stream, events),
            request.Caller.Actor,
            changed ? [new WordingPublished(receipt.Instrument, receipt.Language, receipt.Version, wording.Items)] : []
        );
        request.Idempotency?.Remember(session, receipt);
        await cache.CommitAsync(session);
        return receipt;
    }
}
