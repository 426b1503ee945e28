using Marten;
using Microsoft.Extensions.DependencyInjection;
using QorTrial.Application.Imports.Jobs;

namespace QorTrial.Application.Imports;

internal static class ImportServices
{
    public static void AddImports(this IServiceCollection services) =>
        services
            .ConfigureMarten(AddDocuments)
            .AddSingleton<ImportStore>()
            .AddSingleton<Importer>()
            .AddSingleton<ImportJobs>()
            .AddSingleton<ImportRunner>()
            .AddHostedService(provider => provider.GetRequiredService<ImportRunner>());

    private static void AddDocuments(StoreOptions options)
    {
        options.Schema.For<ImportJob>().DocumentAlias(ImportJob.Table.Alias);
        options.Schema.For<ImportVerdict>().DocumentAlias(ImportVerdict.Table.Alias);
    }
}
