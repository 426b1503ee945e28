using Microsoft.Extensions.Time.Testing;
using NodaTime;
using QorTrial.Demo;

namespace QorTrial.Tests.Demo;

public class DemoClockTests
{
    [Fact]
    public async Task Only_the_work_that_asks_is_in_the_past_and_only_while_it_lasts()
    {
        var (real, past) = (new FakeTimeProvider(), Instant.FromUtc(1990, 1, 1, 0, 0));
        var clock = new DemoClock(real);
        var (workMayEnd, workHasEnded) = (new TaskCompletionSource(), new TaskCompletionSource());
        Task<DateTimeOffset> background = null;
        var work = clock.AtAsync(past, async () =>
        {
            background = Task.Run(async () =>
            {
                await workHasEnded.Task;
                return clock.GetUtcNow();
            });
            await workMayEnd.Task;
            Assert.Equal(past.ToDateTimeOffset(), clock.GetUtcNow());
        });

        Assert.Equal(real.GetUtcNow(), clock.GetUtcNow());
        workMayEnd.SetResult();
        await work;
        workHasEnded.SetResult();
        Assert.Equal(real.GetUtcNow(), await background);
    }
}
