using Microsoft.Extensions.DependencyInjection;
using QorTrial.Trial.Views;

namespace QorTrial.Application.Worklist;

internal static class WorklistServices
{
    public static void AddWorklist(this IServiceCollection services)
    {
        services.AddSingleton<WorklistQuery>();
        services.AddList("work", WorkItem.RowsOf);
    }
}
