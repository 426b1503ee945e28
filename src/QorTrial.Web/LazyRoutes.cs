using System.Diagnostics.CodeAnalysis;

namespace QorTrial.Web;

/// <summary>
/// Within this project these take the place of the framework's methods of the same names. Those compile the glue of
/// every route before the first request is answered, which takes seconds; these compile a route's when it is first
/// asked for.
/// </summary>
internal static class LazyRoutes
{
    public static RouteHandlerBuilder MapGet(
        this RouteGroupBuilder group,
        [StringSyntax("Route")] string pattern,
        Delegate handler
    ) => Map(group, HttpMethods.Get, pattern, handler);

    public static RouteHandlerBuilder MapPost(
        this RouteGroupBuilder group,
        [StringSyntax("Route")] string pattern,
        Delegate handler
    ) => Map(group, HttpMethods.Post, pattern, handler);

    public static RouteHandlerBuilder MapPut(
        this RouteGroupBuilder group,
        [StringSyntax("Route")] string pattern,
        Delegate handler
    ) => Map(group, HttpMethods.Put, pattern, handler);

    public static RouteHandlerBuilder MapDelete(
        this RouteGroupBuilder group,
        [StringSyntax("Route")] string pattern,
        Delegate handler
    ) => Map(group, HttpMethods.Delete, pattern, handler);

    /// <summary>No metadata is inferred from the handler: routes state their own.</summary>
    private static RouteHandlerBuilder Map(RouteGroupBuilder group, string method, string pattern, Delegate handler) =>
        RouteHandlerServices.Map(
            group,
            pattern,
            handler,
            [method],
            (_, _) => new() { EndpointMetadata = [] },
            (_, options, _) =>
            {
                var compiled = new Lazy<RequestDelegate>(() =>
                    RequestDelegateFactory.Create(handler, options).RequestDelegate
                );
                return new(context => compiled.Value(context), []);
            }
        );
}
