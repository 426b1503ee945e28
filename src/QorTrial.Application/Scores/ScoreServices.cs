using Microsoft.Extensions.DependencyInjection;
using QorTrial.Trial.Views;

namespace QorTrial.Application.Scores;

internal static class ScoreServices
{
    public static void AddScores(this IServiceCollection services)
    {
        services.AddSingleton<ScoreQueries>().AddSingleton<ExplanationQuery>();
        services.AddList("score", ScoreItem.RowsOf).AddTally(ScoreMoments.View, ScoreMoments.CountsOf);
    }
}
