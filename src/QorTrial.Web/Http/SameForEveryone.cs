namespace QorTrial.Web.Http;

/// <summary>
/// Marks a route whose answer does not depend on who asks. A token or a cookie that comes with the request is not
/// looked up, because that takes the database, and such a route must answer while the database is down.
/// </summary>
internal sealed class SameForEveryone;

internal static class SameForEveryoneRoutes
{
    public static TBuilder AnswerEveryoneAlike<TBuilder>(this TBuilder route)
        where TBuilder : IEndpointConventionBuilder => route.AllowAnonymous().WithMetadata(new SameForEveryone());
}
