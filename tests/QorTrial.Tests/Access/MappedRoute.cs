using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Access;

/// <summary>A route of the API or a page, as the server's own table of endpoints has it.</summary>
internal sealed record MappedRoute(string Method, string Pattern, bool IsOpenToAll)
{
    public static List<MappedRoute> AllOf(TrialServer server) =>
        [
            .. server
                .Services.GetRequiredService<EndpointDataSource>()
                .Endpoints.OfType<RouteEndpoint>()
                .SelectMany(
                    endpoint => endpoint.Metadata.GetMetadata<HttpMethodMetadata>()?.HttpMethods ?? ["GET"],
                    (endpoint, method) =>
                        new MappedRoute(
                            method,
                            $"/{endpoint.RoutePattern.RawText.Trim('/')}",
                            endpoint.Metadata.GetMetadata<IAllowAnonymous>() is not null
                        )
                ),
        ];

    public override string ToString() => $"{Method} {Pattern}";
}
