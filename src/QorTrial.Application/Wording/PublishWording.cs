using Marten;
using QorTrial.Application.Access;
using QorTrial.Application.Audit;
using QorTrial.Application.Storage;
using QorTrial.Application.Tables;
using QorTrial.Domain;
using QorTrial.Domain.Instruments;
using QorTrial.Domain.Studies;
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

        var stream = WordingQueries.StreamOf(request.Study);
        var events = await session.Events.FetchStreamAsync(stream);
        var latest = events
            .Select(stored => stored.Data)
            .OfType<IWordingVersion>()
            .LastOrDefault(known => known.Instrument == request.Instrument && known.Language == language.Value);

        var study = scope.Value!.Study;
        using var table = WordingFile.Open(new MemoryStream(request.File), request.Options);
        if (Read(table, study, instrument.Value, language.Value, (latest?.Version ?? 0) + 1) is not { } next)
        {
            return table.Faults.ToRefusal()!;
        }

        var changed = (latest, next) switch
        {
            (WordingPublished old, WordingPublished now) => old.Items.Count != now.Items.Count
                || !old.Items.Zip(now.Items).All(pair => pair.First.Says(pair.Second)),

            // After an amendment, the same words say that they still hold for the protocol's new texts.
            (FormWordingPublished old, FormWordingPublished now) => !old.Texts.SequenceEqual(now.Texts)
                || !old.Fits(study, instrument.Value),
            _ => true,
        };
        var receipt = new WordingReceipt(
            request.Instrument,
            language.Value,
            (changed ? next : latest!).Version,
            changed,
            table.Notices
        );
        ledger.Append(session, StreamHead.Of(stream, events), request.Caller.Actor, changed ? [next] : []);
        request.Idempotency?.Remember(session, receipt);
        await cache.CommitAsync(session);
        return receipt;
    }

    /// <summary>Null if the table has faults.</summary>
    private static IWordingVersion? Read(
        TableReader table,
        Study study,
        Instrument instrument,
        string language,
        int version
    )
    {
        if (!instrument.IsForm)
        {
            return WordingFile.Read(table, instrument) is { } wording
                ? new WordingPublished(instrument.Id, language, version, wording.Items)
                : null;
        }
        return new FormWordingFile(table, instrument).Read() is { } texts
            ? new FormWordingPublished(
                instrument.Id,
                language,
                version,
                WordingQueries.VersionOf(study, instrument),
                texts
            )
            : null;
    }
}
