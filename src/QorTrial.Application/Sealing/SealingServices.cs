using Marten;
using Microsoft.Extensions.DependencyInjection;
using QorTrial.Application.Audit.Sealing;
using QorTrial.Trial.Views;

namespace QorTrial.Application.Sealing;

internal static class SealingServices
{
    public static void AddSealing(this IServiceCollection services)
    {
        services.AddSingleton<Seals>();
        services.AddOpenStream(Seals.StreamName);
        services.ConfigureMarten(options =>
        {
            options.Schema.For<StoredSeal>().DocumentAlias("seal");
            options.Schema.For<SealKey>().DocumentAlias("seal_key");
        });
    }
}
