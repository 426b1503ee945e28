using Microsoft.Extensions.DependencyInjection;
using QorTrial.Application.Audit.Checks;
using QorTrial.Application.Storage.Backups;

namespace QorTrial.Application.Audit;

internal static class AuditServices
{
    public static void AddAudit(this IServiceCollection services)
    {
        services
            .AddSingleton<ExportLog>()
            .AddSingleton<AuditQueries>()
            .AddSingleton<AuditTrail>()
            .AddSingleton<AuditExport>();
        services
            .AddSingleton<StoreCheck>()
            .AddSingleton<WholeStoreCheck>()
            .AddSingleton<ReplayCheck>()
            .AddSingleton<StoreRestore>();
    }
}
