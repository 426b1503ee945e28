using Microsoft.Extensions.DependencyInjection;
using QorTrial.Application.Audit;

namespace QorTrial.Application.Redactions;

internal static class RedactionServices
{
    public static void AddRedactions(this IServiceCollection services)
    {
        services.AddSingleton<Redactor>();
    }
}
