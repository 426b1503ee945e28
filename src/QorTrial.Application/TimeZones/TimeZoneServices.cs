using Marten;
using Microsoft.Extensions.DependencyInjection;

namespace QorTrial.Application.TimeZones;

internal static class TimeZoneServices
{
    public static void AddTimeZones(this IServiceCollection services)
    {
        services.AddSingleton<ZoneUpdate>().AddHostedService<ZoneTimers>();
        services.ConfigureMarten(options => options.Schema.For<ZoneTimersDue>().DocumentAlias("zone_timers_due"));
    }
}
