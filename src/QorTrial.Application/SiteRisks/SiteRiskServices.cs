using Microsoft.Extensions.DependencyInjection;
using QorTrial.Application.Reports;
using QorTrial.Trial.Views;

namespace QorTrial.Application.SiteRisks;

internal static class SiteRiskServices
{
    public static void AddSiteRisks(this IServiceCollection services)
    {
        services.AddSingleton<SiteRiskQuery>();
        services.AddTally(SiteRiskQuery.View, SiteIndicator.CountsOf);
    }
}
