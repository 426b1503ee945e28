using Microsoft.Extensions.Hosting;

namespace QorTrial.Application.Views;

/// <summary>
/// Keeps the views' lag bounded. Many writers can take the processor from the one projection, so while it is behind
/// each of them pauses a little. No write is ever refused for it.
/// </summary>
public sealed class WritePace(Freshness freshness) : BackgroundService
{
    private readonly LagTrack track = new();
    private volatile bool writing;
    private volatile int pauseMilliseconds;

    internal Task PauseAsync(CancellationToken cancellation)
    {
        writing = true;
        return Task.Delay(pauseMilliseconds, cancellation);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromMilliseconds(250));
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            if (writing || pauseMilliseconds > 0)
            {
                writing = false;
                pauseMilliseconds = await MeasureAsync(stoppingToken);
            }
        }
    }

    /// <summary>A failure gives no pause, since each writer will meet the failing database itself.</summary>
    private async Task<int> MeasureAsync(CancellationToken cancellation)
    {
        try
        {
            var (written, projected) = await freshness.PositionsAsync(cancellation);
            return track.PauseAt(Environment.TickCount64, written, projected);
        }
        catch (Exception failure) when (failure is not OperationCanceledException)
        {
            return 0;
        }
    }
}

/// <summary>
/// Tells the age of the oldest unprojected event from positions seen over time, which needs no two clocks to agree.
/// Times are milliseconds.
/// </summary>
internal sealed class LagTrack
{
    /// <summary>
    /// Writers do not pause below this lag. The projection waits up to a second between batches, and under load a batch
    /// takes another second.
    /// </summary>
    private const int UsualLag = 2000;
    private const int LongestPause = 200;

    private readonly Queue<(long At, long Written)> unprojected = [];

    public int PauseAt(long now, long written, long projected)
    {
        unprojected.Enqueue((now, written));
        while (unprojected.TryPeek(out var oldest) && oldest.Written <= projected)
        {
            unprojected.Dequeue();
        }

        return unprojected.TryPeek(out var waiting)
            ? (int)Math.Clamp((now - waiting.At - UsualLag) / 10, 0, LongestPause)
            : 0;
    }
}
