using System.Text.Json.Nodes;
using Npgsql;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Audit;

[Collection<AuditServer>]
public sealed class VerificationTests(TrialServer server)
{
    private const string AwkwardNote = "  <b>한글</b> \"quoted\" \\ \u2028\u0001\t😀\r\n";

    [Fact]
    public async Task An_honest_history_verifies_and_keeps_text_as_it_was_typed()
    {
        var (study, history) = await HistoryAsync();

        var verification = await study.Get("audit/verification").Ok();

        Assert.True((bool)verification["valid"]);
        Assert.Equal(history.Count + 2, (int)verification["events"]);
        Assert.Equal(
            AwkwardNote,
            (string)history.Single(entry => (string)entry["type"] == "participant_withdrawn")["data"]["note"]
        );
    }

    [Theory]
    [InlineData("update mt_events set data = '{}'")]
    [InlineData("delete from mt_events")]
    [InlineData("truncate mt_events")]
    [InlineData("delete from mt_streams")]
    public async Task The_database_refuses_to_change_events(string sql)
    {
        await HistoryAsync();

        var refusal = await Assert.ThrowsAsync<PostgresException>(() => server.SqlAsync(sql));

        Assert.Contains("append-only", refusal.MessageText, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("form_submitted", "update mt_events set data = jsonb_set(data, '{answers,q1}', '99')")]
    [InlineData("participant_withdrawn", """update mt_events set data = jsonb_set(data, '{note}', '"Other words"')""")]
    [InlineData("participant_withdrawn", "update mt_events set headers = headers - 'salts'")]
    [InlineData("form_submitted", """update mt_events set headers = jsonb_set(headers, '{actor}', '"system"')""")]
    [InlineData("form_submitted", "update mt_events set headers = null")]
    [InlineData("form_submitted", "update mt_events set timestamp = timestamp - interval '1 microsecond'")]
    [InlineData("form_submitted", "update mt_events set timestamp = '-infinity'")]
    [InlineData("form_submitted", "update mt_events set type = 'form_voided'")]
    [InlineData("form_submitted", "update mt_events set is_archived = true")]
    [InlineData(
        "form_submitted",
        "update mt_events set mt_dotnet_type = replace(mt_dotnet_type, 'FormSubmitted', 'FormVoided')"
    )]
    [InlineData("form_submitted", "delete from mt_events")]
    [InlineData("participant_screened", "delete from mt_events")]
    [InlineData("participant_withdrawn", "delete from mt_events")]
    public async Task An_event_changed_in_the_database_fails_verification_and_is_named(string type, string change)
    {
        var (study, history) = await HistoryAsync();
        var victim = history.Single(entry => (string)entry["type"] == type);
        await study.Get("flow").Ok();

        await server.TamperAsync($"{change} where seq_id = {victim["sequence"]}");

        var verification = await study.Get("audit/verification").Ok();
        Assert.False((bool)verification["valid"]);
        Assert.Equal(
            ((string)victim["stream"], (int)victim["version"]),
            ((string)verification["problems"][0]["stream"], (int)verification["problems"][0]["version"])
        );
    }

    [Fact]
    public async Task A_changed_protocol_fails_its_own_study_and_no_other()
    {
        var ((changed, _), (other, _)) = (await HistoryAsync(), await HistoryAsync());

        await server.TamperAsync(
            $"update mt_events set data = jsonb_set(data, '{{source}}', to_jsonb(data ->> 'source' || '# more')) where stream_id = 'study/{changed.Study}'"
        );

        Assert.False((bool)(await changed.Get("audit/verification").Ok())["valid"]);
        Assert.True((bool)(await other.Get("audit/verification").Ok())["valid"]);
    }

    [Theory]
    [InlineData(
        "update mt_doc_score set data = jsonb_set(data, '{item,scores,pain}', '1') where study = $1",
        "mt_doc_score differs"
    )]
    [InlineData("update mt_doc_participant set site = 'sydney' where study = $1", "mt_doc_participant differs")]
    [InlineData("delete from mt_doc_score where study = $1", "mt_doc_score differs")]
    [InlineData(
        "insert into mt_doc_score (id, data, study, site) select id || 'x', data, study, site from mt_doc_score where study = $1",
        "no event accounts for: 1"
    )]
    [InlineData(
        "update mt_doc_tally set data = jsonb_set(data, '{counts,active}', '9') where id like 'flow/' || $1 || '/%'",
        "The tally flow/"
    )]
    [InlineData(
        "update audit_trail set actor = 'system' where study = $1 and type = 'form_submitted'",
        "audit_trail differs"
    )]
    [InlineData(
        "delete from mt_doc_participant_key where starts_with(id, $1 || '/')",
        "mt_doc_participant_key differs"
    )]
    public async Task A_read_model_that_differs_from_a_replay_is_named(string change, string problem)
    {
        var (study, _) = await HistoryAsync();
        await study.Get("flow").Ok();

        await server.SqlAsync(change, study.Study);

        Assert.Contains(
            problem,
            (string)Assert.Single((await study.Get("audit/verification").Ok())["problems"].AsArray())["message"],
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData(
        "mt_events",
        "seq_id",
        "update mt_events set data = jsonb_set(data, '{name}', '\"other\"')",
        "does not match its hash"
    )]
    [InlineData("mt_events", "seq_id", "delete from mt_events", "should end at version 1")]
    [InlineData("audit_trail", "sequence", "delete from audit_trail", "audit_trail differs")]
    public async Task Damage_to_an_accounts_history_is_named_by_the_servers_own_check(
        string table,
        string column,
        string change,
        string problem
    )
    {
        await server.NewStudyAsync();
        var victim = (await server.Admin.Items("/api/audit/trail?type=service_account_created")).MaxBy(entry =>
            (long)entry["sequence"]
        );
        Assert.Empty((await server.Admin.Get("/api/audit/verification").Ok())["problems"].AsArray());
        var row = $"where {column} = {victim["sequence"]}";

        await server.TamperAsync($"create table kept as select * from {table} {row}; {change} {row}");
        var found = (await server.Admin.Get("/api/audit/verification").Ok())["problems"];
        await server.TamperAsync($"delete from {table} {row}; insert into {table} select * from kept; drop table kept");

        Assert.Equal((string)victim["stream"], (string)Assert.Single(found.AsArray())["stream"]);
        Assert.Contains(problem, (string)found[0]["message"], StringComparison.Ordinal);
    }

    private async Task<(StudyApi Study, List<JsonNode> History)> HistoryAsync()
    {
        var study = await server.NewStudyAsync();
        await study.Enrol("P1", surgery: "2026-02-27");
        await study.Submit("P1", "preop", "2026-02-26T10:00", "vas", 12.50m).Ok();
        await study
            .Post(
                "participants/P1/withdrawal",
                new
                {
                    date = "2026-02-28",
                    reason = "lost",
                    note = AwkwardNote,
                }
            )
            .Ok();
        return (study, await study.Items("participants/P1/history"));
    }
}
