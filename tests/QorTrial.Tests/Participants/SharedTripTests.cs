using System.Diagnostics;
using Microsoft.Extensions.DependencyInjection;
using Npgsql;
using QorTrial.Application.Participants;
using QorTrial.Tests.Alerts;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Participants;

/// <summary>
/// Each test holds back a study's commits until all of its requests are waiting, so that they must share a transaction.
/// </summary>
[Collection<SharedAlertServer>]
public sealed class SharedTripTests(AlertServer server)
{
    private static readonly int Crowd = Environment.ProcessorCount + 4;

    [Fact]
    public async Task Changes_that_share_a_transaction_keep_their_own_answers_alerts_and_traces()
    {
        using var listener = new ActivityListener
        {
            ShouldListenTo = source => source.Name is "QorTrial" or "Microsoft.AspNetCore",
            Sample = (ref _) => ActivitySamplingResult.PropagationData,
        };
        ActivitySource.AddActivityListener(listener);
        var study = await EnrolledAsync();
        var hook = await server.HookAsync(study);
        static string TraceOf(int person) => $"{person + 1:x32}";
        Task<Reply> Submit(int person) =>
            study.Post(
                $"participants/P{person}/submissions",
                Form(70 + (person % 30)),
                ("traceparent", $"00-{TraceOf(person)}-b7ad6b7169203331-01"),
                ("Idempotency-Key", $"{study.Study}-{person}")
            );

        var replies = await AtOnceAsync(study, Submit);
        await server.TimersSettledAsync();

        foreach (var (person, reply) in replies.Index())
        {
            Assert.Equal((201, 70 + (person % 30)), (reply.Status, (decimal)reply.Json["scores"]["pain"]));
            Assert.Equal(reply.Text, (await Submit(person)).Text);
            Assert.Contains(
                TraceOf(person),
                hook.Calls.Single(call => (string)call.Json["data"]["participant"] == $"P{person}").Headers[
                    "traceparent"
                ],
                StringComparison.Ordinal
            );
        }

        Assert.True((bool)(await study.Get("audit/verification").Ok())["valid"]);
        var transactions = (long)
            await server.SqlAsync(
                "select count(distinct xmin::text) from mt_events where type = 'form_submitted' and starts_with(stream_id, $1)",
                $"study/{study.Study}/"
            );
        Assert.InRange(transactions, 1, Crowd - 1);
    }

    [Fact]
    public async Task A_change_that_the_database_refuses_fails_alone()
    {
        var study = await EnrolledAsync();
        await server.SqlAsync(
            """
            create sequence tries;
            alter table mt_events add constraint made_to_fail check (case data -> 'answers' ->> 'q1' when '13.13' then nextval('tries') < 0 else true end) not valid
            """
        );

        var replies = await AtOnceAsync(study, person =>
            study.Post($"participants/P{person}/submissions", Form(person == Crowd - 2 ? 13.13m : 10))
        );

        var tries = (long)await server.SqlAsync("select last_value from tries");
        await server.SqlAsync("alter table mt_events drop constraint made_to_fail; drop sequence tries");
        Assert.Equal([.. Enumerable.Repeat(201, Crowd - 2), 500, 201], replies.Select(reply => reply.Status));
        Assert.Equal(Crowd - 1, (await study.Items("scores")).Count);
        Assert.Equal(2, tries);
    }

    [Fact]
    public async Task A_study_whose_commits_are_held_back_delays_no_other()
    {
        var (held, other) = (await EnrolledAsync(), await EnrolledAsync());

        var replies = await AtOnceAsync(
            held,
            person => held.Post($"participants/P{person}/submissions", Form(10)),
            () => other.Post("participants/P0/submissions", Form(10)).Ok()
        );

        Assert.All(replies, reply => Assert.Equal(201, reply.Status));
    }

    private static object Form(decimal pain) =>
        new
        {
            visit = "day2",
            instrument = "vas",
            completedAt = "2026-03-01T11:00",
            answers = new { q1 = pain },
        };

    private async Task<StudyApi> EnrolledAsync()
    {
        var study = await server.NewStudyAsync(AlertServer.Protocol);
        await Task.WhenAll(
            Enumerable.Range(0, Crowd).Select(person => AlertServer.Enrol(study, $"P{person}", "2026-02-27"))
        );
        return study;
    }

    /// <summary>
    /// Holds back the study's commits, as an amendment does, while a request for each person arrives.
    /// </summary>
    private async Task<Reply[]> AtOnceAsync(StudyApi study, Func<int, Task<Reply>> send, Func<Task> meanwhile = null)
    {
        Task<Reply[]> replies;
        await using (var blocker = new NpgsqlConnection(server.ConnectionString + ";Pooling=false"))
        {
            await blocker.OpenAsync();
            await using var hold = new NpgsqlCommand(
                $"select pg_advisory_lock(hashtextextended('study/{study.Study}', 0))",
                blocker
            );
            await hold.ExecuteNonQueryAsync();
            // The first requests each take a transaction of their own, one after another, until the node runs no more
            // at once.
            var (sent, trips) = (new List<Task<Reply>>(), server.Services.GetRequiredService<SharedTrips>());
            while (sent.Count < SharedTrips.BatchesAtOnce)
            {
                sent.Add(send(sent.Count));
                await Eventually.HoldsAsync("its commit waits", async () =>
                    (long)
                        await server.SqlAsync(
                            "select count(*) from pg_stat_activity where datname = current_database() and wait_event = 'advisory'"
                        ) >= sent.Count
                );
            }

            sent.AddRange(Enumerable.Range(sent.Count, Crowd - sent.Count).Select(send));
            replies = Task.WhenAll(sent);
            await Eventually.HoldsAsync("the others wait to share a commit", () =>
                Task.FromResult(trips.WaitingToCommit(study.Study) == Crowd - SharedTrips.BatchesAtOnce)
            );
            await (meanwhile?.Invoke() ?? Task.CompletedTask);
            Assert.False(replies.IsCompleted);
        }

        return await replies;
    }
}
