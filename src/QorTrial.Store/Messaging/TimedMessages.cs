using NodaTime;
using Wolverine;

namespace QorTrial.Store.Messaging;

internal static class TimedMessages
{
    /// <summary>
    /// A message whose time has come goes at once, where a scheduled one would wait for the next poll.
    /// </summary>
    public static ValueTask SendAtAsync<T>(this IMessageBus bus, T message, Instant at, Instant now)
        where T : class => at > now ? bus.ScheduleAsync(message, (at - now).ToTimeSpan()) : bus.PublishAsync(message);
}
