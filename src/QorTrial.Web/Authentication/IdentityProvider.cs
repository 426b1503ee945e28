using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.OpenIdConnect;
using Microsoft.Extensions.Options;
using NodaTime;
using QorTrial.Application.Access;
using QorTrial.Application.Audit;
using QorTrial.Web.Http;

namespace QorTrial.Web.Authentication;

/// <summary>
/// Sign-in through the institution's OpenID Connect provider: the code flow with PKCE, ending in a session of our own.
/// </summary>
internal static partial class IdentityProvider
{
    private const string Scheme = "Provider";
    private const string Invitation = "invitation";

    public static void AddIdentityProvider(this IServiceCollection services)
    {
        services.AddSingleton<IPostConfigureOptions<OpenIdConnectOptions>, OpenIdConnectPostConfigureOptions>();
        services
            .AddOptions<OpenIdConnectOptions>(Scheme)
            .Configure<AccessSettings>((options, settings) => Configure(options, settings.Provider!));
        services
            .AddOptions<AuthenticationOptions>()
            .Configure<AccessSettings>(
                (authentication, settings) =>
                {
                    if (settings.Provider is not null)
                    {
                        authentication.AddScheme<OpenIdConnectHandler>(Scheme, displayName: null);
                    }
                }
            );
    }

    /// <summary>
    /// Sends the browser to the provider. The time of asking and the invitation's token travel encrypted, in the state.
    /// </summary>
    public static async Task ChallengeAsync(HttpContext http, string? returnUrl, string? invitation)
    {
        if (http.RequestServices.GetRequiredService<AccessSettings>().Provider is null)
        {
            await Problem
                .Of(StatusCodes.Status404NotFound, "not-found", "provider", "This server has no identity provider.")
                .ExecuteAsync(http);
            return;
        }

        try
        {
            await http.ChallengeAsync(
                Scheme,
                new()
                {
                    RedirectUri = SignInRedirect.Local(returnUrl),
                    IssuedUtc = NowOf(http).ToDateTimeOffset(),
                    Items = { [Invitation] = invitation },
                }
            );
        }
        catch (Exception failure)
            when (failure
                    is InvalidOperationException
                        or HttpRequestException
                        or Microsoft.IdentityModel.Protocols.OpenIdConnect.OpenIdConnectProtocolException
            )
        {
            LogUnreachable(LoggerOf(http), failure.GetBaseException().Message);
            await Problem
                .Of(
                    StatusCodes.Status502BadGateway,
                    "provider-unavailable",
                    "provider",
                    "Your institution's sign-in cannot be reached. Try again in a moment."
                )
                .ExecuteAsync(http);
        }
    }

    private static void Configure(OpenIdConnectOptions options, ProviderSettings provider)
    {
        (options.Authority, options.ClientId, options.ClientSecret) = (
            provider.Authority.OriginalString,
            provider.ClientId,
            provider.ClientSecret
        );
        options.RequireHttpsMetadata = provider.Authority.Scheme == Uri.UriSchemeHttps;
        (options.ResponseType, options.UsePkce, options.MapInboundClaims) = ("code", true, false);
        (options.CallbackPath, options.SignedOutCallbackPath, options.RemoteSignOutPath) = (
            "/sign-in/provider/callback",
            PathString.Empty,
            PathString.Empty
        );
        options.Scope.Remove("profile");

        // Ward computers are shared, so the provider must ask each time. A maximum age also makes it say when it did.
        (options.Prompt, options.MaxAge) = ("login", AuthenticationTime.MaxAge.ToTimeSpan());

        // The answer comes as a redirect, not a post, so that no cookie need be sent across sites.
        options.ResponseMode = "query";
        foreach (var cookie in new[] { options.CorrelationCookie, options.NonceCookie })
        {
            (cookie.SameSite, cookie.SecurePolicy) = (SameSiteMode.Lax, CookieSecurePolicy.SameAsRequest);
        }

        options.Events.OnTicketReceived = AdmitAsync;
        options.Events.OnRemoteFailure = failed =>
        {
            failed.HandleResponse();
            return Problem
                .Of(
                    StatusCodes.Status400BadRequest,
                    "provider-failed",
                    "provider",
                    "Signing in through your institution was cancelled, took too long or failed. Start again."
                )
                .ExecuteAsync(failed.HttpContext);
        };
    }

    private static async Task AdmitAsync(TicketReceivedContext ticket)
    {
        ticket.HandleResponse();
        var (http, subject) = (ticket.HttpContext, ticket.Principal!.FindFirst("sub")!);
        var (claim, now) = (ticket.Principal.FindFirst("auth_time")?.Value, NowOf(http));
        var askedAt = ticket.Properties!.IssuedUtc is { } issued ? Instant.FromDateTimeOffset(issued) : now;
        if (AuthenticationTime.Refuse(claim, askedAt, now, out var provedAt) is { } refusal)
        {
            LogRefused(LoggerOf(http), refusal.Code, claim ?? "missing", askedAt.ToUnixTimeSeconds());
            await Problem.Of(refusal).ExecuteAsync(http);
            return;
        }

        var identity = new ProviderIdentity(subject.Issuer, subject.Value, provedAt);
        var session = ticket.Properties.GetString(Invitation) is { Length: > 0 } token
            ? await http.RequestServices.GetRequiredService<Joining>().WithProviderAsync(token, identity, http.From())
            : await http.RequestServices.GetRequiredService<SignIn>().WithProviderAsync(identity, http.From());
        var arrival = await SignInRedirect.OfAsync(http, session, ticket.ReturnUri);
        await (arrival.IsRefused ? Problem.Of(arrival.Refusal) : (IResult)arrival.Value).ExecuteAsync(http);
    }

    private static Instant NowOf(HttpContext http) => http.RequestServices.GetRequiredService<Ledger>().Now;

    private static ILogger LoggerOf(HttpContext http) =>
        http.RequestServices.GetRequiredService<ILoggerFactory>().CreateLogger(typeof(IdentityProvider));

    [LoggerMessage(
        LogLevel.Warning,
        "A sign-in through the OpenID Connect provider was refused ({Code}): its auth_time is {Claim}, "
            + "and it was asked for at {AskedAt}."
    )]
    private static partial void LogRefused(ILogger logger, string code, string claim, long askedAt);

    [LoggerMessage(LogLevel.Warning, "The OpenID Connect provider cannot be used: {Cause}")]
    private static partial void LogUnreachable(ILogger logger, string cause);
}
