using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Npgsql;
using QorTrial.Application.Audit;
using QorTrial.Store.Events;
using QorTrial.Tests.Support;
using static QorTrial.Tests.Audit.Verifiers;

namespace QorTrial.Tests.Audit;

[Collection<AuditServer>]
public sealed class SealTests(TrialServer server)
{
    [Fact]
    public async Task An_honest_export_verifies_however_it_was_saved_and_whatever_came_after_the_seal()
    {
        var (study, seal, sealedLines) = await SealedAsync();
        await study.Enrol("P3");
        var lines = await study.ExportAsync();
        var (_, rewritten) = await PythonAsync(
            ["-c", "import sys, json\nfor line in sys.stdin: print(json.dumps(json.loads(line), sort_keys=True))"],
            string.Join('\n', lines)
        );

        Assert.InRange(seal.Length, 1, 4000);
        Assert.Equal(sealedLines.Count, (int)JsonNode.Parse(seal)["count"]);
        Assert.Subset(
            lines.Select(line => JsonNode.Parse(line).ToJsonString()).ToHashSet(),
            (await study.Items("participants/P1/history")).Select(entry => entry.ToJsonString()).ToHashSet()
        );
        Assert.Contains($"Verified: {lines.Count} events", await ExpectAsync(0, lines, seal), StringComparison.Ordinal);
        Assert.Contains("1e-07", rewritten, StringComparison.Ordinal);
        await ExpectAsync(0, [rewritten], seal);
        await ExpectAsync(0, lines, seal, Encoding.UTF8, "\r\n\r\n");
        await ExpectAsync(0, lines, seal, Encoding.Unicode, "\r\n");
        await ExpectAsync(0, lines, seal, new UnicodeEncoding(bigEndian: true, byteOrderMark: false));
    }

    [Fact]
    public async Task A_changed_file_fails_and_the_first_bad_event_is_named()
    {
        var (_, seal, lines) = await SealedAsync();
        var (form, note) = (
            lines.FindIndex(line => line.Contains("form_submitted", StringComparison.Ordinal)),
            lines.FindIndex(line => line.Contains("rang:", StringComparison.Ordinal))
        );
        List<string> Changed(int index, Action<JsonNode> change) =>
            [.. lines[..index], Edit(lines[index], change), .. lines[(index + 1)..]];
        var (key, consent) = (
            (string)JsonNode.Parse(lines[form])["stream"],
            lines.FindIndex(line => line.Contains("consent_given", StringComparison.Ordinal))
        );
        var other = lines.FindLastIndex(line => line.Contains("participant_screened", StringComparison.Ordinal));
        (List<string> Lines, string Named)[] cases =
        [
            (
                Changed(form, entry => entry["data"]["answers"]["q1"] = 1),
                $"line {form + 1}, sequence {Sequence(lines[form])}, {key}"
            ),
            (Changed(form, entry => entry["approved"] = true), $"line {form + 1}"),
            (
                Changed(note, entry =>
                    (entry["salts"]["/note"], entry["data"]["note"]) = (
                        $"{entry["salts"]["/note"]}:{AuditServer.Note.Split(':')[0]}",
                        AuditServer.Note.Split(':')[1]
                    )
                ),
                "malformed"
            ),
            ([.. lines[..consent], .. lines[(consent + 1)..]], $"{key}, version 2: The event is missing"),
            (
                [.. lines[..consent], lines[consent], .. lines[consent..]],
                $"line {consent + 2}, sequence {Sequence(lines[consent])}"
            ),
            ([.. lines[..consent], lines[consent + 1], lines[consent], .. lines[(consent + 2)..]], $"{key}, version 2"),
            (
                [.. lines[..(other - 1)], lines[other], lines[other - 1], .. lines[(other + 1)..]],
                $"line {other + 1}, sequence {Sequence(lines[other - 1])}"
            ),
            (lines[..^1], $"sequence {Sequence(lines[^1])}: The seal covers"),
            ([.. lines[..^1], lines[^1][..50]], $"line {lines.Count}: The line is not one whole event"),
            (
                lines.FindAll(line => !line.Contains(key, StringComparison.Ordinal)),
                $"sequence {Sequence(lines[consent - 1])}: The seal covers"
            ),
            ([], "created the study is missing"),
        ];

        foreach (var (changed, named) in cases)
        {
            Assert.Contains(named, await ExpectAsync(1, changed, seal), StringComparison.Ordinal);
        }

        Assert.Contains(
            "does not match its signature",
            await ExpectAsync(1, lines, Edit(seal, changed => changed["count"] = 1)),
            StringComparison.Ordinal
        );
        Assert.Contains("not a seal", await ExpectAsync(1, lines, lines[1]), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("edited")]
    [InlineData("removed")]
    [InlineData("inserted")]
    [InlineData("reordered")]
    [InlineData("cut tail")]
    [InlineData("dropped participant")]
    public async Task A_superuser_who_computes_the_chain_again_is_caught_by_the_seal_at_the_first_changed_event(
        string damage
    )
    {
        var study = await AuditServer.StudyAsync(server);
        var gap = (long)await server.SqlAsync("select nextval('mt_events_sequence')");
        var seal = await study.SealAsync();
        await study.Get("flow").Ok();
        var history = await study.Items("participants/P1/history");
        var (stream, victim) = (
            (string)history[0]["stream"],
            (long)history.Single(entry => (string)entry["type"] == "form_submitted")["sequence"]
        );
        var last = (long)history[^1]["sequence"];
        var (sql, first) = damage switch
        {
            "edited" => (
                $"update mt_events set data = jsonb_set(data, '{{answers,q1}}', '1') where seq_id = {victim}",
                victim
            ),
            "removed" => ($"delete from mt_events where seq_id = {victim}", victim),
            "inserted" => (
                $"insert into mt_events (seq_id, id, stream_id, version, data, type, timestamp, headers) select {gap}, gen_random_uuid(), stream_id, 99, data, type, timestamp, headers from mt_events where seq_id = {victim}",
                gap
            ),
            "reordered" => ($"update mt_events set seq_id = {gap} where seq_id = {victim}", victim),
            "cut tail" => (
                $"delete from mt_events where seq_id >= {last} and starts_with(stream_id, 'study/{study.Study}/')",
                last
            ),
            _ => (
                $"delete from mt_events where stream_id = '{stream}'; delete from mt_streams where id = '{stream}'",
                (long)history[0]["sequence"]
            ),
        };

        await server.TamperAsync(sql);
        await server.RechainAsync(study, stream);

        var lines = await study.ExportAsync();
        await ExpectAsync(0, lines, null);
        Assert.Matches($@"^(line \d+, )?sequence {first}\b", await ExpectAsync(1, lines, seal));
        Assert.Contains(
            first,
            (await study.Get("audit/verification").Ok())["problems"]
                .AsArray()
                .Take(2)
                .Select(problem => (long?)problem["sequence"])
        );
    }

    [Fact]
    public async Task A_seal_waits_for_a_write_that_holds_an_earlier_sequence()
    {
        var study = await AuditServer.StudyAsync(server);
        var late = new AuditEntry(
            0,
            $"study/{study.Study}/slow",
            1,
            "seal_requested",
            "system",
            "2026-03-01T03:00:00.000000Z",
            JsonElement.Parse("{}"),
            "",
            new Dictionary<string, string>()
        );
        await using var connection = new NpgsqlConnection(server.ConnectionString + ";Pooling=false");
        await connection.OpenAsync();
        await using var transaction = await connection.BeginTransactionAsync();
        await using var append = new NpgsqlCommand(
            $"""
            insert into mt_streams (id, version) values ('{late.Stream}', 1);
            insert into mt_events (seq_id, id, stream_id, version, data, type, timestamp, headers) values (nextval('mt_events_sequence'), gen_random_uuid(), '{late.Stream}', 1,
              '{late.Data}', '{late.Type}', '{late.RecordedAt}', jsonb_build_object('actor', 'system', 'hash', '{Chain.Link(
                Chain.Start,
                late
            )}'))
            """,
            connection
        );
        await append.ExecuteNonQueryAsync();

        var (asked, looks) = (await server.SqlAsync("select clock_timestamp()"), new HashSet<DateTime>());
        var sealing = study.SealAsync();
        await Eventually.HoldsAsync(
            "the seal has looked for open writes twice, which shows that it waits for one",
            async () =>
            {
                var latest = await server.SqlAsync(
                    "select max(query_start) from pg_stat_activity where datname = current_database() and starts_with(query, 'select virtualtransaction') and query_start > $1",
                    asked
                );
                looks.UnionWith(latest is DateTime look ? [look] : []);
                return looks.Count >= 2 || sealing.IsCompleted;
            }
        );
        Assert.False(sealing.IsCompleted);
        await transaction.CommitAsync();

        var (seal, lines) = (await sealing, await study.ExportAsync());
        Assert.Contains(lines, line => line.Contains(late.Stream, StringComparison.Ordinal));
        await ExpectAsync(0, lines, seal);
    }

    [Fact]
    public async Task An_honest_history_written_under_concurrent_load_always_verifies()
    {
        var study = await server.NewStudyAsync();
        var writing = Task.WhenAll(
            Enumerable
                .Range(0, 6)
                .Select(writer =>
                    Task.Run(async () =>
                    {
                        for (var person = 0; person < 8; person++)
                        {
                            await study.Enrol($"P{writer}-{person}", surgery: "2026-02-10");
                            await server.SqlAsync("select nextval('mt_events_sequence') where $1", person == 3);
                        }
                    })
                )
        );
        var seals = new List<string>();
        async Task RepeatAsync(Func<Task> step)
        {
            do
            {
                await step();
            } while (!writing.IsCompleted);
        }

        await Task.WhenAll(
            writing,
            RepeatAsync(async () => seals.Add(await study.SealAsync())),
            RepeatAsync(async () => Assert.Empty((await study.Get("audit/verification").Ok())["problems"].AsArray()))
        );

        Assert.Empty((await study.Get("audit/verification").Ok())["problems"].AsArray());
        var lines = await study.ExportAsync();
        await ExpectAsync(0, lines, seals[seals.Count / 2]);

        // Too many differences to name one by one.
        Assert.Matches(
            $"sequence {Sequence(lines[^101])},.* cut off after this event",
            await ExpectAsync(1, lines[..^100], await study.SealAsync())
        );
    }

    private static long Sequence(string line) => (long)JsonNode.Parse(line)["sequence"];

    private async Task<(StudyApi Study, string Seal, List<string> Lines)> SealedAsync()
    {
        var study = await AuditServer.StudyAsync(server);
        return (study, await study.SealAsync(), await study.ExportAsync());
    }
}
