using Microsoft.Extensions.DependencyInjection;

namespace QorTrial.Application.Exports;

internal static class ExportServices
{
    public static void AddExports(this IServiceCollection services)
    {
        services.AddSingleton<Exporter>();
    }
}
