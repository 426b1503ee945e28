using System.Collections.Concurrent;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Faults;

/// <summary>
/// Four clients that take participants from screening to a form, as a careful client does: each write has an
/// idempotency key, and is sent to the nodes in turn until one acknowledges it. It is never sent after that, so a lost
/// write stays lost.
/// </summary>
internal sealed class Load(string study) : IAsyncDisposable
{
    private const int MostParticipants = 2000;
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(100);

    private readonly ConcurrentQueue<string> forms = new();
    private Task[] clients = [];
    private volatile Api[] nodes;
    private volatile bool finishing;
    private volatile bool abandoned;
    private int begun;
    private int sent;
    private int unavailable;

    /// <summary>The id of each submission that was acknowledged.</summary>
    public IReadOnlyCollection<string> Forms => forms;

    /// <summary>How many answers were 503 with <c>Retry-After</c>.</summary>
    public int Unavailable => unavailable;

    public void SendTo(params Api[] callers)
    {
        nodes = callers;
        clients = clients.Length > 0 ? clients : [.. Enumerable.Range(0, 4).Select(_ => Task.Run(RunClientAsync))];
    }

    /// <summary>Waits for something, and fails at once if a client has.</summary>
    public Task UntilAsync(string what, Func<bool> condition) => Eventually.HoldsAsync(what, async () =>
        {
            await Task.WhenAll(clients.Where(client => client.IsCompleted));
            return condition();
        });

    public Task ProgressAsync()
    {
        var target = forms.Count + clients.Length;
        return UntilAsync("writes are acknowledged", () => forms.Count >= target);
    }

    /// <summary>Completes the participants that have been begun.</summary>
    public Task FinishAsync()
    {
        finishing = true;
        return UntilAsync("the last writes are acknowledged", () =>
            clients.All(client => client.IsCompletedSuccessfully)
        );
    }

    public async ValueTask DisposeAsync()
    {
        finishing = abandoned = true;
        await Task.WhenAll(clients).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private async Task RunClientAsync()
    {
        while (!finishing && Interlocked.Increment(ref begun) is var number and <= MostParticipants)
        {
            var (id, all) = ($"L{number}", $"/api/studies/{study}/participants");
            await WriteAsync(
                HttpMethod.Post,
                all,
                new
                {
                    id,
                    site = "rome",
                    screenedOn = "2025-01-01",
                    fields = new { },
                }
            );
            await WriteAsync(
                HttpMethod.Post,
                $"{all}/{id}/enrollment",
                new { consentedOn = "2025-01-01", enrolledOn = "2025-01-01" }
            );
            await WriteAsync(HttpMethod.Put, $"{all}/{id}/milestones/surgery", new { date = "2025-02-01" });
            var form = await WriteAsync(
                HttpMethod.Post,
                $"{all}/{id}/submissions",
                new
                {
                    visit = "day2",
                    instrument = "vas",
                    completedAt = "2025-02-03",
                    answers = new { q1 = number % 70 },
                }
            );
            forms.Enqueue((string)form.Json["id"]);
        }
    }

    private async Task<Reply> WriteAsync(HttpMethod method, string path, object body)
    {
        for (var key = Guid.NewGuid().ToString(); ; )
        {
            await Task.Delay(Pause);
            ObjectDisposedException.ThrowIf(abandoned, this);
            try
            {
                var callers = nodes;
                var reply = await callers[Interlocked.Increment(ref sent) % callers.Length]
                    .Send(method, path, body, ("Idempotency-Key", key));
                if (reply.Status < 300)
                {
                    return reply;
                }

                Assert.True(
                    reply is { Status: 503, Response.Headers.RetryAfter: not null },
                    $"{path} answered {reply.Status}: {reply.Text}"
                );
                Interlocked.Increment(ref unavailable);
            }
            catch (HttpRequestException)
            {
                // The node is dead. Whether the write was committed is unknown, which is what the key is for.
            }
        }
    }
}
