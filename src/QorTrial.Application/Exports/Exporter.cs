using Marten;
using Npgsql;
using QorTrial.Application.Audit;
using QorTrial.Application.Exports.Source;
using QorTrial.Application.Past;
using QorTrial.Application.Views;
using QorTrial.Application.Wording;
using QorTrial.Domain;
using QorTrial.Store.Events;
using QorTrial.Trial.Reading;

namespace QorTrial.Application.Exports;

/// <summary>An export that has been logged, and is ready to be written.</summary>
/// <param name="Sequence">
/// Names its point in the history, so that other files can be asked for as of the same. Null if that is an instant.
/// </param>
/// <param name="WriteAsync">Writes only asynchronously. If it throws, what it has written is a cut-off file.</param>
public sealed record Export(string FileName, string ContentType, long? Sequence, Func<Stream, Task> WriteAsync)
{
    public const string SequenceHeader = "QorTrial-Sequence";

    /// <summary>The parameter by which a caller asks for CSV that starts with a byte order mark.</summary>
    internal const string ExcelField = "excel";
}

public sealed class Exporter(
    IDocumentStore store,
    NpgsqlDataSource database,
    PastScopes past,
    Casebooks casebooks,
    ExportLog log,
    Ledger ledger
)
{
    /// <summary>Fixes the point in the history that every part of the file will show, and logs the export.</summary>
    public Task<Outcome<Export>> OpenAsync(Selection asked, string name, CancellationToken cancellation) =>
        OpenAsync(asked, name, null, cancellation);

    /// <param name="excel">
    /// With "true", CSV starts with a byte order mark, without which Excel reads it in the computer's own code page.
    /// Other programs take the mark for part of the first column's name, so it is written only on request.
    /// </param>
    internal async Task<Outcome<Export>> OpenAsync(
        Selection asked,
        string name,
        string? excel,
        CancellationToken cancellation
    )
    {
        if (!bool.TryParse(excel ?? bool.FalseString, out var isMarked))
        {
            return Refusal.Invalid(Export.ExcelField, $"Expected true or false, not {Quote.Of(excel)}.");
        }

        if (ExportFormat.All.FirstOrDefault(known => known.Name == name) is not { } format)
        {
            return Refusal.NotFound(
                "name",
                $"There is no export {Quote.Of(name)}. There are: "
                    + $"{string.Join(", ", ExportFormat.All.Select(known => known.Name))}."
            );
        }

        if (asked.Instrument is not null && !format.TakesInstrument)
        {
            var others = ExportFormat.All.Where(known => known.TakesInstrument).Select(known => known.Name);
            return Refusal.Invalid(
                "instrument",
                $"{name} cannot be narrowed to one instrument. These can: {string.Join(", ", others)}."
            );
        }

        return await (await PinAsync(asked, cancellation)).Then<Export>(async pinned =>
        {
            var logged = asked.Instrument is null ? name : $"{name} ({asked.Instrument})";
            var selection =
                format.HoldsArms && pinned.Scope.Study.Latest.Randomisation is not null
                    ? await pinned.WithArmsAsync($"the export {logged}", cancellation)
                    : pinned;
            var (scope, point) = (selection.Scope, selection.Scope.AsOf!);
            await using var session = store.QuerySession();
            var wording = point.Of(
                await session.Events.FetchStreamAsync(WordingQueries.StreamOf(scope.StudyId), token: cancellation)
            );
            var source = new ExportSource(
                selection,
                casebooks.Reader,
                new EventReader(database, casebooks.Reader),
                [.. wording.Select(stored => stored.Data).OfType<WordingPublished>()],
                ledger.Now,
                cancellation
            )
            {
                IsForExcel = isMarked,
            };
            await log.RecordAsync(asked, logged, cancellation);

            string?[] parts =
            [
                scope.StudyId,
                source.IsSynthetic ? "synthetic" : null,
                selection.Site,
                selection.Instrument,
                name,
            ];
            return new Export(
                string.Join('-', parts.OfType<string>()),
                format.ContentType,
                point.Sequence,
                async destination =>
                {
                    await using var output = new ExportOutput(destination, cancellation);
                    await format.WriteAsync(source, output);
                    await output.SendAsync();
                }
            );
        });
    }

    /// <summary>
    /// The present becomes the newest event. Once earlier writes have settled, every replay up to there gives the same.
    /// </summary>
    private async Task<Outcome<Selection>> PinAsync(Selection asked, CancellationToken cancellation)
    {
        var newest = await EventSequence.NewestAsync(database, cancellation);
        var now = ledger.Now;

        // A reader's clock may be a little ahead of ours, and what is recorded meanwhile must not slip in.
        var point =
            asked.Scope.AsOf is { } given && (given.Sequence is not null || given.Moment <= now)
                ? given
                : new AsOf(now, newest);
        if (!await OpenWrites.WaitAsync(database, cancellation))
        {
            return Refusal.Conflict(
                "busy",
                "request",
                "An earlier write has not finished, so the file would not show one moment. Ask again shortly."
            );
        }

        var scope = await past.AtAsync(asked.Scope, point, cancellation);
        return scope.IsRefused ? scope.Refusal : Selection.Of(scope.Value, asked.Site, instrument: asked.Instrument);
    }
}
