using Microsoft.Extensions.DependencyInjection;
using QorTrial.Trial.Views;

namespace QorTrial.Application.Deviations;

internal static class DeviationServices
{
    public static void AddDeviations(this IServiceCollection services)
    {
        services.AddSingleton<DeviationQuery>().AddSingleton<DeviationCounts>();
        services.AddList("deviation", DeviationItem.RowsOf).AddTally(DeviationCounts.View, DeviationCounts.CountsOf);
    }
}
