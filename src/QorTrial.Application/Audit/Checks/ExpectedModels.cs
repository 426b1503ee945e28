using System.Text.Json;
using Npgsql;
using QorTrial.Application.Participants;
using QorTrial.Application.Storage;
using QorTrial.Application.Views;
using QorTrial.Domain.Participants;
using QorTrial.Store.Database;
using QorTrial.Trial.Views;

namespace QorTrial.Application.Audit.Checks;

/// <summary>What a replay says that each read model should hold.</summary>
internal sealed class ExpectedModels(ViewCatalog views)
{
    private readonly Dictionary<string, Tally> tallies = [];

    private readonly Dictionary<RowView, ExpectedTable> lists = views.Lists.ToDictionary(
        list => list,
        list => new ExpectedTable(
            list.Table.Name,
            "t.id = x ->> 'id' and t.data = x and (t.study, t.site, t.state) is not distinct from (x ->> 'study', "
                + "x ->> 'site', x ->> 'state')"
        )
    );

    public ExpectedTable Trail { get; } =
        new(
            TrailIndex.Table,
            "(t.study, t.recorded, t.sequence) = (x ->> 'study', (x ->> 'recorded')::timestamptz, "
                + $"(x ->> 'sequence')::bigint) and t = jsonb_populate_record(null::{TrailIndex.Table}, x)"
        );

    /// <summary>A participant's former ids may have keys too, so these are not counted.</summary>
    public ExpectedTable Keys { get; } =
        new(ParticipantKey.Table.Name, "t.id = x ->> 'id' and t.data ->> 'key' = x ->> 'key'", counted: false);

    public IEnumerable<ExpectedTable> Tables => [.. lists.Values, Trail, Keys];

    public void Expect(string stream, Casebook casebook, bool onlyCountRows)
    {
        views.Count(tallies, casebook, 1);
        foreach (var (list, table) in lists)
        {
            table.Expect(stream, list.DocumentsOf(casebook), onlyCountRows);
        }
    }

    public IEnumerable<string> DifferingTallies(IEnumerable<Tally> stored)
    {
        static IEnumerable<(string Id, string Counter)> Counters(IEnumerable<Tally> all) =>
            all.SelectMany(tally => tally.Counts, (tally, count) => (tally.Id, $"{count.Key}={count.Value}"));

        var differing = Counters(tallies.Values).ToHashSet();
        differing.SymmetricExceptWith(Counters(stored));
        return differing.Select(counter => counter.Id).Distinct();
    }
}

/// <summary>The rows that one table should hold. The database compares them, a batch at a time.</summary>
/// <param name="matches">SQL that holds when the table's row <c>t</c> is the expected JSON <c>x</c>.</param>
internal sealed class ExpectedTable(string name, string matches, bool counted = true)
{
    private readonly List<(string Stream, object Row)> batch = [];
    private long total;

    public string Name => name;

    public void Expect(string stream, IEnumerable<object> rows, bool onlyCount = false)
    {
        foreach (var row in rows)
        {
            total++;
            if (!onlyCount)
            {
                batch.Add((stream, row));
            }
        }
    }

    /// <summary>Empties the batch, and gives the streams whose rows are missing or differ.</summary>
    public async Task<List<string>> TakeDifferingAsync(NpgsqlConnection connection, CancellationToken cancellation)
    {
        // The offset keeps this a look-up for each row, where a join could scan the whole table for each batch.
        var differing = await connection
            .RowsAsync(
                "select place from jsonb_array_elements($1::jsonb) with ordinality expected(x, "
                    + $"place) where not exists (select from {name} t where {matches} offset 0)",
                [JsonSerializer.Serialize(batch.Select(expected => expected.Row), TrialJson.Options)],
                row => batch[(int)row.GetInt64(0) - 1].Stream,
                cancellation
            )
            .Distinct()
            .ToListAsync(cancellation);
        batch.Clear();
        return differing;
    }

    public async Task<long> SurplusAsync(NpgsqlConnection connection, string study, CancellationToken cancellation) =>
        counted
            ? await connection
                .RowsAsync(
                    $"select count(*) from {name} where study = $1",
                    [study],
                    row => row.GetInt64(0),
                    cancellation
                )
                .SingleAsync(cancellation) - total
            : 0;
}
