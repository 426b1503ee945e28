using Microsoft.Extensions.DependencyInjection;
using QorTrial.Trial.Views;

namespace QorTrial.Application.Completion;

internal static class CompletionServices
{
    public static void AddCompletion(this IServiceCollection services)
    {
        services.AddSingleton<CompletionQuery>().AddSingleton<FormQuery>();
        services.AddList("form", FormItem.RowsOf).AddTally(CompletionQuery.View, CompletionQuery.CountsOf);
    }
}
