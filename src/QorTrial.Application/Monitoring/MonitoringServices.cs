using Microsoft.Extensions.DependencyInjection;
using QorTrial.Trial.Views;

namespace QorTrial.Application.Monitoring;

internal static class MonitoringServices
{
    public static void AddMonitoring(this IServiceCollection services)
    {
        services.AddSingleton<DataQueries>();
        services.AddList("query", QueryItem.RowsOf);
    }
}
