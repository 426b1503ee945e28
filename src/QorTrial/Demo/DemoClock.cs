using System.Runtime.CompilerServices;
using NodaTime;

namespace QorTrial.Demo;

/// <summary>
/// The demo's clock, which lets it enter a trial's past. The server dates a randomisation itself and takes no date from
/// the sender, so a history of months needs a clock that stands in those months. It does so for the one piece of work
/// that asks, and tells everyone else the true time meanwhile. Only <c>qortrial demo</c> has this clock.
/// </summary>
internal sealed class DemoClock(TimeProvider real) : TimeProvider
{
    private readonly AsyncLocal<StrongBox<Instant?>> pretended = new();

    public override DateTimeOffset GetUtcNow() => pretended.Value?.Value?.ToDateTimeOffset() ?? real.GetUtcNow();

    public async Task AtAsync(Instant moment, Func<Task> work)
    {
        var box = pretended.Value = new(moment);
        try
        {
            await work();
        }
        finally
        {
            // A background task that the work has started inherits the box, and must not stay in the past.
            box.Value = null;
        }
    }
}
