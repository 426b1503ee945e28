using Microsoft.Extensions.DependencyInjection;
using QorTrial.Trial.Views;

namespace QorTrial.Application.Flow;

internal static class FlowServices
{
    public static void AddFlow(this IServiceCollection services)
    {
        services.AddSingleton<FlowQuery>().AddSingleton<EnrollmentQuery>();
        services.AddTally(FlowQuery.View, FlowQuery.CountsOf).AddTally(EnrollmentQuery.View, EnrollmentQuery.CountsOf);
    }
}
