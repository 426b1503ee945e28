using System.Text.Json;
using QorTrial.Application.Audit;
using QorTrial.Application.Audit.Checks;
using QorTrial.Application.Audit.Sealing;
using QorTrial.Application.Sealing;
using QorTrial.Store.Events;

namespace QorTrial.Tests.Audit;

public sealed class LocatorTests
{
    private static readonly JsonElement Other = JsonElement.Parse("""{"q1":2}""");

    /// <summary>
    /// The study's own event, and then 20 streams of 100 events that take turns. Sequences have gaps.
    /// </summary>
    private static readonly List<AuditEntry> Honest =
    [
        .. Enumerable
            .Range(0, 2001)
            .Select(index => new AuditEntry(
                10L * (index + 1),
                index == 0 ? "study/a" : $"study/a/participant/{index % 20}",
                0,
                "form_submitted",
                "system",
                $"{index}",
                JsonElement.Parse("""{"q1":1}"""),
                "",
                new Dictionary<string, string>()
            )),
    ];

    [Theory]
    [InlineData(0, true)]
    [InlineData(1, true)]
    [InlineData(64, true)]
    [InlineData(65, false)]
    [InlineData(400, false)]
    public void Differences_are_named_exactly_or_not_at_all(int differences, bool located)
    {
        var sequences = Enumerable.Range(1, 2000).Select(index => 7L * index).ToArray();
        new Random(differences).Shuffle(sequences);
        var (honest, damaged) = (new Syndromes(64), new Syndromes(64));
        foreach (var (index, sequence) in sequences.Index())
        {
            var (before, after) =
                index >= differences
                    ? (5UL, 5UL)
                    : (index % 3) switch
                    {
                        0 => (5UL, 9UL),
                        1 => (5UL, 0UL),
                        _ => (0UL, 9UL),
                    };
            honest.Add(sequence, before);
            damaged.Add(sequence, after);
        }

        Assert.Equal(
            sequences.Take(located ? differences : 0).Order(),
            damaged.Differences(honest.Encode(), sequences.Max())
        );
    }

    [Theory]
    [InlineData("edited", "not as it was sealed", 250)]
    [InlineData("removed", "an event with this sequence, which is missing", 250)]
    [InlineData("inserted", "not as it was sealed", 255)]
    [InlineData("reordered", "not as it was sealed", 250, 450)]
    [InlineData("cut tail", "cut off after this event", 15_000)]
    [InlineData("dropped participants", "a stream that began with this sequence, which is missing", 50, 80)]
    [InlineData("rewritten participant", "The stream that begins with this event", 50)]
    public void Damage_is_located_although_long_chains_were_computed_again(
        string damage,
        string words,
        params int[] sequences
    )
    {
        var victim = Honest.Single(entry => entry.Sequence == 250);
        var damaged = damage switch
        {
            "edited" => Honest.Select(entry => entry == victim ? entry with { Data = Other } : entry),
            "removed" => Honest.Where(entry => entry != victim),
            "inserted" => Honest.Append(victim with { Sequence = 255 }),
            "reordered" => Honest.Select(entry =>
                entry.Sequence is 250 or 450 ? entry with { Sequence = 700 - entry.Sequence } : entry
            ),
            "cut tail" => Honest.Where(entry => entry.Sequence <= 15_000),
            "dropped participants" => Honest.Where(entry => entry.Stream.Split('/')[^1] is not ("4" or "7")),
            _ => Honest.Select(entry => entry.Stream == victim.Stream ? entry with { Data = Other } : entry),
        };
        var digest = new HistoryDigest();
        Chained(Honest).ForEach(entry => digest.Add(entry, Chain.PayloadOf(entry)));
        var check = new ChainCheck(
            "a",
            [
                new(
                    Seal.CurrentFormat,
                    "a",
                    Honest[^1].Sequence,
                    digest.Count,
                    digest.Root,
                    "",
                    [],
                    digest.Locator.Encode(),
                    "",
                    ""
                ),
            ]
        );

        Chained(damaged).ForEach(entry => check.Add(entry));
        check.Finish();

        var named = check.Result().Problems.SkipLast(1).ToList();
        Assert.Equal(sequences, named.Select(problem => (int)problem.Sequence));
        Assert.All(named, problem => Assert.Contains(words, problem.Message, StringComparison.Ordinal));
    }

    private static List<AuditEntry> Chained(IEnumerable<AuditEntry> entries)
    {
        var heads = new Dictionary<string, AuditEntry>();
        return
        [
            .. entries
                .OrderBy(entry => entry.Sequence)
                .Select(entry =>
                {
                    var last = heads.GetValueOrDefault(entry.Stream);
                    var next = entry with { Version = (last?.Version ?? 0) + 1 };
                    return heads[entry.Stream] = next with { Hash = Chain.Link(last?.Hash ?? Chain.Start, next) };
                }),
        ];
    }
}
