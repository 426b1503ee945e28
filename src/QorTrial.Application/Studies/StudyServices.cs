using Microsoft.Extensions.DependencyInjection;

namespace QorTrial.Application.Studies;

internal static class StudyServices
{
    public static void AddStudies(this IServiceCollection services)
    {
        services.AddSingleton<StudyQueries>().AddSingleton<StudyWriter>().AddSingleton<SiteSweep>();
    }
}
