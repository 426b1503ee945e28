using System.Text.Json.Nodes;
using Microsoft.Extensions.DependencyInjection;
using QorTrial.Application;
using QorTrial.Application.Views;
using QorTrial.Tests.Support;
using QorTrial.Web.Hosting;

namespace QorTrial.Tests.Views;

[Collection<RandomLives>]
public sealed class RebuildTests(RandomStudy server)
{
    private static readonly string[] Tables =
    [
        "participant_key",
        "participant",
        "score",
        "form",
        "deviation",
        "query",
        "work",
        "randomised",
        "tally",
    ];

    [Fact]
    public async Task The_flow_adds_up_and_agrees_with_each_participant()
    {
        var flow = await server.Study.Get("flow").Ok();
        var statuses = (await ParticipantsAsync()).ToLookup(participant => (string)participant["status"]);

        Assert.Equal(RandomStudy.People, (int)flow["screened"]);
        Assert.True(statuses.Count >= 3);
        Assert.All(["excluded", "eligible", "active", "withdrawn", "completed", "incomplete"], status =>
            Assert.Equal(statuses[status].Count(), (int)flow[status])
        );
        Assert.Equal((int)flow["withdrawn"], flow["withdrawnBy"].AsObject().Sum(reason => (int)reason.Value));
    }

    [Fact]
    public async Task Completion_and_deviations_agree_with_each_participant()
    {
        var participants = await ParticipantsAsync();
        var forms = participants
            .SelectMany(participant => participant["forms"].AsArray())
            .ToLookup(form => (string)form["status"]);
        var total = (await server.Study.Get("completion").Ok())["total"];

        Assert.All(["onTime", "early", "late", "missed"], status =>
            Assert.Equal((status, true, forms[status].Count()), (status, forms[status].Any(), (int)total[status]))
        );
        Assert.Equal(forms.Sum(status => status.Count()), (int)total["scheduled"]);
        Assert.Equal(
            participants
                .SelectMany(participant => participant["deviations"].AsArray())
                .Select(deviation => deviation.ToJsonString())
                .Order(),
            (await server.Study.Items("deviations")).Select(deviation => deviation.ToJsonString()).Order()
        );
        Assert.True((bool)(await server.Study.Get("audit/verification").Ok())["valid"]);
    }

    [Fact]
    public async Task A_report_as_of_a_sequence_or_an_instant_equals_the_live_report_of_then()
    {
        Assert.True(server.Captures.Count >= 3);
        foreach (var (sequence, at, reports) in server.Captures)
        {
            foreach (var (path, live) in reports)
            {
                Assert.Equal(live, (await server.Study.Get($"{path}&asOf={sequence}").Ok()).ToJsonString());
                Assert.Equal(live, (await server.Study.Get($"{path}&asOf={at.AddTicks(5000):O}").Ok()).ToJsonString());
            }
        }
    }

    [Fact]
    public async Task A_rebuild_equals_the_live_projections()
    {
        await server.Study.Get("flow").Ok();
        var live = await DumpAsync();
        await server.StopAsync();
        await server.SqlAsync(
            "delete from mt_doc_score; update audit_trail set actor = 'x'; delete from mt_doc_participant_key; update mt_doc_tally set data = jsonb_set(data, '{counts,active}', '999')"
        );

        await using (
            var maintenance = TrialHost
                .CreateBuilder(new StoreSettings(server.ConnectionString, OnlyNode: true))
                .Build()
        )
        {
            await Eventually.HoldsAsync("the rebuild is allowed", async () =>
                !(await maintenance.Services.GetRequiredService<ProjectionRebuild>().RunAsync(default)).IsRefused
            );
        }

        await server.StartAsync();
        Assert.Null((await server.Study.Get("flow").Ok())["stale"]);
        Assert.Equal(live, await DumpAsync());
        Assert.Empty((await server.Study.Get("audit/verification").Ok())["problems"].AsArray());
    }

    private async Task<List<JsonNode>> ParticipantsAsync() =>
        [
            .. await Task.WhenAll(
                Enumerable.Range(1, RandomStudy.People).Select(seed => server.Study.Get($"participants/P{seed}").Ok())
            ),
        ];

    /// <summary>Fails on an empty table, which would compare equal and show nothing.</summary>
    private async Task<string[]> DumpAsync() =>
        await Task.WhenAll(
            Tables.Select(async table =>
                Assert.IsType<string>(
                    await server.SqlAsync(
                        $"select string_agg(id || ' ' || data::text, E'\\n' order by id) from mt_doc_{table}"
                    )
                )
            )
        );
}
