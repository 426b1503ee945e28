using QorTrial.Application.Access;
using QorTrial.Application.Audit;
using QorTrial.Domain;

namespace QorTrial.Web.Http;

/// <summary>Puts each 401 and 403, of the API and the pages alike, in the audit trail.</summary>
internal static class RefusedRequests
{
    public static async Task LogAsync(HttpContext http, int status)
    {
        var token = http.Request.BearerToken();
        var isOnlySentToSignIn =
            status == StatusCodes.Status401Unauthorized && token is null && PageRoute.IsWanted(http);
        if (isOnlySentToSignIn || http.GetEndpoint() is not RouteEndpoint endpoint)
        {
            return;
        }

        var actor = (http.User.Identity as CallerIdentity)?.Caller.Actor;
        var attempt = new AccessRefused(
            null,
            Route: $"{http.Request.Method} /{endpoint.RoutePattern.RawText?.Trim('/')}",
            From: actor is null ? FreeText.Optional(http.From()) : null
        );
        if (status == StatusCodes.Status401Unauthorized)
        {
            actor = token is null
                ? null
                : await http.RequestServices.GetRequiredService<Accounts>().ActorOfAsync(token);
            attempt = attempt with
            {
                Token =
                    token is null ? TokenFault.Missing
                    : actor is null ? TokenFault.Unknown
                    : TokenFault.Revoked,
            };
        }

        await http
            .RequestServices.GetRequiredService<RefusalLog>()
            .RecordAsync(actor, http.Request.RouteValues["study"] as string, attempt);
    }
}
