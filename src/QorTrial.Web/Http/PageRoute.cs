namespace QorTrial.Web.Http;

/// <summary>Marks a route whose failures are shown as pages.</summary>
internal sealed class PageRoute
{
    /// <summary>
    /// True on a page's route, and when a browser asks for an address outside the API that has no route.
    /// </summary>
    public static bool IsWanted(HttpContext http) =>
        http.GetEndpoint() is RouteEndpoint endpoint
            ? endpoint.Metadata.GetMetadata<PageRoute>() is not null
            : !http.Request.Path.StartsWithSegments("/api")
                && http.Request.Headers.Accept.ToString().Contains("text/html", StringComparison.Ordinal);
}

/// <summary>Shows a problem as a page. The host registers it, because pages lie above this folder.</summary>
internal delegate Task ShowProblemPage(HttpContext http, Problem problem);
