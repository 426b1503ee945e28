using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.HttpOverrides;
using Microsoft.AspNetCore.RateLimiting;

namespace QorTrial.Web.Authentication;

/// <summary>What stands between a request and its route: proxies, rate limits, and who the caller is.</summary>
internal static class AuthenticationSetup
{
    public static void AddTrialAuthentication(this WebApplicationBuilder builder)
    {
        builder
            .Services.AddSingleton<AccessSettings>()
            .AddSingleton(services => services.GetRequiredService<AccessSettings>().Sessions);
        builder.Services.AddAuthenticationCore(authentication =>
        {
            authentication.AddScheme<BearerAuthentication>(BearerAuthentication.Name, displayName: null);
            authentication.DefaultScheme = BearerAuthentication.Name;
        });
        builder.Services.AddIdentityProvider();

        // A route needs an identity unless it says otherwise.
        builder
            .Services.AddAuthorizationBuilder()
            .SetFallbackPolicy(new AuthorizationPolicyBuilder().RequireAuthenticatedUser().Build());
        builder
            .Services.AddRateLimiter(_ => { })
            .AddOptions<RateLimiterOptions>()
            .Configure<AccessSettings>(RateLimits.Configure);

        // Below warnings the framework logs each request's path, and paths hold one-time tokens.
        builder.Logging.AddFilter("Microsoft.AspNetCore", LogLevel.Warning);

        // It warns that the keys are not encrypted. They lie in the database, with all that they protect.
        builder.Logging.AddFilter("Microsoft.AspNetCore.DataProtection", LogLevel.Error);
    }

    /// <summary>Goes after routing.</summary>
    public static void UseTrialAuthentication(this WebApplication app)
    {
        if (app.Services.GetRequiredService<AccessSettings>().Proxies is { Count: > 0 } proxies)
        {
            var forwarding = new ForwardedHeadersOptions
            {
                ForwardedHeaders =
                    ForwardedHeaders.XForwardedFor | ForwardedHeaders.XForwardedProto | ForwardedHeaders.XForwardedHost,
                ForwardLimit = null,
            };
            forwarding.KnownProxies.Clear();
            forwarding.KnownIPNetworks.Clear();
            proxies.ToList().ForEach(forwarding.KnownIPNetworks.Add);
            app.UseForwardedHeaders(forwarding);
        }

        app.UseRateLimiter();
        app.UseAuthentication();
        app.UseAuthorization();
    }
}
