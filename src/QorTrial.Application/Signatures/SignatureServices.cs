using Microsoft.Extensions.DependencyInjection;
using QorTrial.Application.Monitoring;

namespace QorTrial.Application.Signatures;

internal static class SignatureServices
{
    public static void AddSignatures(this IServiceCollection services)
    {
        services.AddScoped<Signing>();
    }
}
