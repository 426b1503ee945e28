using Npgsql;
using QorTrial.Application.Access;
using QorTrial.Application.Audit;
using QorTrial.Application.Events;
using QorTrial.Domain.Studies;
using QorTrial.Store.Events;
using QorTrial.Trial.Studies;

namespace QorTrial.Application.Redactions;

/// <summary>Finds the events whose free text holds a given text.</summary>
/// <param name="study">Null searches the streams outside any study.</param>
internal sealed class TextSearch(NpgsqlDataSource database, Study? study, string text, CancellationToken cancellation)
{
    /// <summary>
    /// Only a text of at least this length is looked for within longer ones. A shorter one could stand there by chance.
    /// </summary>
    public const int ShortestQuote = 5;

    private readonly StreamSet scope = Streams.Within(study?.Id ?? Streams.Server);

    /// <summary>Every stream that may hold the text.</summary>
    public ValueTask<List<string>> StreamsAsync() =>
        EventRows.StreamsThatMayHoldAsync(database, scope, text, cancellation).ToListAsync(cancellation);

    /// <summary>A change of rights is written to the account's stream and to that of each study concerned.</summary>
    public ValueTask<List<string>> StreamsOfAccountAsync(string account) =>
        EventsAsync(StreamSet.NamedOrLike(AccountStreams.OfAccount(account), AccountStreams.OfStudyAccess("%")))
            .Where(entry => AccountOf(entry) == account)
            .Select(entry => entry.Stream)
            .Distinct()
            .Order(StringComparer.Ordinal)
            .ToListAsync(cancellation);

    /// <summary>By stream, the places that hold exactly the text.</summary>
    /// <param name="account">Given, only the events about that account count.</param>
    public ValueTask<ILookup<string, TextPlace>> PlacesAsync(string[] streams, string? account) =>
        EventsAsync(StreamSet.Named(streams))
            .Where(entry => account is null || AccountOf(entry) == account)
            .SelectMany(entry =>
                RedactableText
                    .In(entry, study)
                    .Where(found => found.Text == text)
                    .Select(found => (entry.Stream, Place: new TextPlace(entry.Version, found.Path)))
            )
            .ToLookupAsync(found => found.Stream, found => found.Place, cancellationToken: cancellation);

    /// <summary>The sequences of the events that hold the text, alone or within a longer one.</summary>
    public IAsyncEnumerable<long> SequencesAsync() =>
        EventsAsync(scope)
            .Where(entry =>
                RedactableText
                    .In(entry, study)
                    .Any(found =>
                        text.Length < ShortestQuote
                            ? found.Text == text
                            : found.Text.Contains(text, StringComparison.Ordinal)
                    )
            )
            .Select(entry => entry.Sequence);

    /// <summary>The account whose rights the event changed, if any.</summary>
    public static string? AccountOf(AuditEntry entry) =>
        entry.ReadFact() switch
        {
            GrantsChanged changed => changed.Account,
            AccountRevoked revoked => revoked.Account,
            _ => null,
        };

    private IAsyncEnumerable<AuditEntry> EventsAsync(StreamSet streams) =>
        EventRows.MayHoldAsync(database, streams, text, cancellation);
}
