using System.Net;
using System.Net.Sockets;
using System.Threading.RateLimiting;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.RateLimiting;
using QorTrial.Web.Http;

namespace QorTrial.Web.Authentication;

/// <summary>
/// Limits by network address, counted on each node. Every anonymous route has one; a route adds another with
/// <c>RequireRateLimiting</c>.
/// </summary>
internal static class RateLimits
{
    /// <summary>For routes that check a password or a code. It counts only their posts.</summary>
    public const string SignIn = "sign-in";

    public const string ParticipantLinks = "participant-links";

    public static void Configure(RateLimiterOptions limits, AccessSettings settings)
    {
        limits.AddPolicy(SignIn, http =>
            PerMinute(http, SignIn, HttpMethods.IsPost(http.Request.Method) ? settings.SignInRate : 0)
        );
        limits.AddPolicy(ParticipantLinks, http => PerMinute(http, ParticipantLinks, settings.LinkRate));
        limits.GlobalLimiter = PartitionedRateLimiter.Create(
            (HttpContext http) =>
                http.Request.Path.StartsWithSegments("/health") ? PerMinute(http, "health", 0)
                : http.GetEndpoint() is { } route && route.Metadata.GetMetadata<IAllowAnonymous>() is null
                    ? PerMinute(http, "other", settings.OtherRate)
                : PerMinute(http, "anonymous", settings.AnonymousRate)
        );
        limits.OnRejected = (rejected, _) =>
        {
            rejected.HttpContext.Response.Headers.RetryAfter = "60";
            return new(
                Problem
                    .Of(
                        StatusCodes.Status429TooManyRequests,
                        "rate-limited",
                        "request",
                        "Too many requests came from your network. Wait a minute, and try again."
                    )
                    .ExecuteAsync(rejected.HttpContext)
            );
        };
    }

    private static RateLimitPartition<string> PerMinute(HttpContext http, string kind, int most) =>
        most == 0
            ? RateLimitPartition.GetNoLimiter("")
            : RateLimitPartition.GetFixedWindowLimiter($"{kind} {NetworkOf(http.Connection.RemoteIpAddress)}", _ =>
                new() { PermitLimit = most, Window = TimeSpan.FromMinutes(1) }
            );

    /// <summary>One IPv6 subscriber has a whole /64 to choose addresses from.</summary>
    private static string? NetworkOf(IPAddress? address) =>
        address is { AddressFamily: AddressFamily.InterNetworkV6, IsIPv4MappedToIPv6: false }
            ? Convert.ToHexString(address.GetAddressBytes(), 0, 8)
            : address?.MapToIPv4().ToString();
}
