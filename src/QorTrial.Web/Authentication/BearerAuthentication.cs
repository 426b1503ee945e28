using Microsoft.AspNetCore.Authentication;
using QorTrial.Application.Access;
using QorTrial.Web.Http;

namespace QorTrial.Web.Authentication;

/// <summary>
/// Identifies a request by <c>Authorization: Bearer TOKEN</c> or, if it has no such token, by its session cookie.
/// </summary>
internal sealed class BearerAuthentication(Accounts accounts, Sessions sessions) : IAuthenticationHandler
{
    public const string Name = RequestFacts.BearerScheme;
    private HttpContext context = null!;

    /// <summary>
    /// The API checks no anti-forgery token, so there a cookie can only read, as when a page links to a download.
    /// </summary>
    private bool MayUseCookie =>
        HttpMethods.IsGet(context.Request.Method) || !context.Request.Path.StartsWithSegments("/api");

    public Task InitializeAsync(AuthenticationScheme scheme, HttpContext context)
    {
        this.context = context;
        return Task.CompletedTask;
    }

    public async Task<AuthenticateResult> AuthenticateAsync()
    {
        if (context.GetEndpoint()?.Metadata.GetMetadata<SameForEveryone>() is not null)
        {
            return AuthenticateResult.NoResult();
        }

        var (caller, scheme) = context.Request.BearerToken() is { } token
            ? (await accounts.AuthenticateAsync(token), Name)
            : (
                MayUseCookie && SessionCookie.TokenOf(context.Request) is { } cookie
                    ? await sessions.AuthenticateAsync(cookie)
                    : null,
                SessionCookie.Scheme
            );
        return caller is null
            ? AuthenticateResult.NoResult()
            : AuthenticateResult.Success(new(new(new CallerIdentity(caller, scheme)), Name));
    }

    public Task ChallengeAsync(AuthenticationProperties? properties)
    {
        context.Response.Headers.WWWAuthenticate = Name;
        var cause = context.Request.BearerToken() is null
            ? "Send the header Authorization: Bearer TOKEN."
            : "The token is unknown, or has been revoked.";
        return Problem
            .Of(StatusCodes.Status401Unauthorized, "unauthenticated", "authorization", cause)
            .ExecuteAsync(context);
    }

    public Task ForbidAsync(AuthenticationProperties? properties) =>
        Problem
            .Of(StatusCodes.Status403Forbidden, "forbidden", "authorization", "Your roles do not allow this.")
            .ExecuteAsync(context);
}
