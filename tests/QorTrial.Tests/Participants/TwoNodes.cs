using System.Collections.Concurrent;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Logging;
using Npgsql;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Participants;

/// <summary>Two servers on one database, and all that they log.</summary>
public sealed class TwoNodes : IAsyncLifetime
{
    public ConcurrentQueue<string> Log { get; } = new();

    public TrialServer First { get; private set; }

    public TrialServer Second { get; private set; }

    public async ValueTask InitializeAsync()
    {
        var database = await TestPostgres.NewDatabaseAsync();
        (First, Second) = (new Node(database, Log), new Node(database, Log));
        await First.StartAsync();
        await Second.StartAsync();
    }

    public async ValueTask DisposeAsync() => await Task.WhenAll(First.StopAsync(), Second.StopAsync());

    /// <summary>Holds back commits until both nodes have decided, so that one of them must meet a conflict.</summary>
    public async Task<Reply[]> CollideAsync(StudyApi study, Func<StudyApi, int, Task<Reply>> send)
    {
        Task<Reply[]> replies;
        await using (var blocker = new NpgsqlConnection(First.ConnectionString + ";Pooling=false"))
        {
            await blocker.OpenAsync();
            await using var hold = new NpgsqlCommand("begin; lock mt_streams, mt_events in exclusive mode", blocker);
            await hold.ExecuteNonQueryAsync();
            replies = Task.WhenAll(send(study, 0), send(OnSecond(study), 1));
            await Eventually.HoldsAsync("both nodes wait to commit", async () =>
                replies.IsCompleted
                || await First.SqlAsync(
                    "select count(*) >= 2 from pg_stat_activity where datname = current_database() and wait_event = 'relation'"
                )
                    is true
            );
        }

        return await replies;
    }

    public StudyApi OnSecond(StudyApi study) => new(Second.Host.Server.CreateClient, study.Token, study.Study);

    private sealed class Node : TrialServer
    {
        private readonly ConcurrentQueue<string> log;

        public Node(string database, ConcurrentQueue<string> log) => (ConnectionString, this.log) = (database, log);

        protected override bool OnlyNode => false;

        protected override void Configure(WebApplicationBuilder builder) =>
            builder.Logging.ClearProviders().AddProvider(new LogRecorder(log));
    }
}
