using Microsoft.Extensions.DependencyInjection;
using QorTrial.Trial.Views;

namespace QorTrial.Application.Wording;

internal static class WordingServices
{
    public static void AddWording(this IServiceCollection services)
    {
        services.AddSingleton<WordingQueries>();
        services.AddOpenStream(WordingQueries.StreamName);
    }
}
