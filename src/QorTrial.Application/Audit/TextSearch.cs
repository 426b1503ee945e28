using Npgsql;
using QorTrial.Application.Access;
using QorTrial.Application.Events;
using QorTrial.Application.Storage;
using QorTrial.Domain.Studies;

namespace QorTrial.Application.Audit;

/// <summary>Finds the events whose free text holds a given text.</summary>
/// <param name="study">Null searches the streams outside any study.</param>
internal sealed class TextSearch(NpgsqlDataSource database, Study? study, string text, CancellationToken cancellation)
{
    /// <summary>A shorter text could stand within another by chance.</summary>
    public const int ShortestQuote = 5;

    /// <summary>Holds for each event that has the text <c>$2</c> somewhere in its data, and so for a few too many.</summary>
    private const string MayHold = $"jsonb_exists(e.headers, '{Chain.SaltsHeader}') and strpos(e.data::text, left(substr(to_jsonb($2::text)::text, 2), -1)) > 0";

    private readonly (string Sql, string Value) scope = EventRows.Within(study?.Id ?? EventRows.Server, "e.stream_id");

    /// <summary>Every stream that may hold the text.</summary>
    public ValueTask<List<string>> StreamsAsync() => StreamsAsync(scope.Sql, scope.Value);

    /// <summary>A change of rights is written to the account's stream and to that of each study concerned.</summary>
    public ValueTask<List<string>> StreamsOfAccountAsync(string account) => StreamsAsync(
        $"e.stream_id = any(array(select id from mt_streams where id = '{Streams.OfAccount("")}' || $1 or id like '{Streams.OfStudyAccess("%")}')) and e.data ->> 'account' = $1", account);

    /// <summary>By stream, the places that hold exactly the text.</summary>
    /// <param name="account">Given, only the events about that account count.</param>
    public ValueTask<ILookup<string, TextPlace>> PlacesAsync(string[] streams, string? account) => EventsAsync("e.stream_id = any($1)", streams)
        .Where(entry => account is null || AccountOf(entry) == account)
        .SelectMany(entry => RedactableText.In(entry, study).Where(found => found.Text == text).Select(found => (entry.Stream, Place: new TextPlace(entry.Version, found.Path))))
        .ToLookupAsync(found => found.Stream, found => found.Place, cancellationToken: cancellation);

    /// <summary>The sequences of the events that hold the text, alone or within a longer one.</summary>
    public IAsyncEnumerable<long> SequencesAsync() => EventsAsync(scope.Sql, scope.Value)
        .Where(entry => RedactableText.In(entry, study).Any(found => text.Length < ShortestQuote ? found.Text == text : found.Text.Contains(text, StringComparison.Ordinal)))
        .Select(entry => entry.Sequence);

    /// <summary>The account whose rights the event changed, if any.</summary>
    public static string? AccountOf(AuditEntry entry) => entry.ReadFact() switch { GrantsChanged changed => changed.Account, AccountRevoked revoked => revoked.Account, _ => null };

    private ValueTask<List<string>> StreamsAsync(string condition, string value) => database
        .RowsAsync($"select distinct e.stream_id from mt_events e where {condition} and {MayHold} order by 1", [value, text], row => row.GetString(0), cancellation)
        .ToListAsync(cancellation);

    private IAsyncEnumerable<AuditEntry> EventsAsync(string condition, object value) =>
        database.RowsAsync($"select {EventRows.Columns} from mt_events e where {condition} and {MayHold} order by e.seq_id", [value, text], EventRows.Read, cancellation);
}
