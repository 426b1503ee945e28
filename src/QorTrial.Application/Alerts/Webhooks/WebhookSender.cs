using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Text;
using NodaTime;

namespace QorTrial.Application.Alerts.Webhooks;

/// <summary>Posts one webhook, signed as the Standard Webhooks specification describes.</summary>
public sealed class WebhookSender(WebhookTargets targets, TimeProvider clock) : IDisposable
{
    internal const string Gone = "The receiver answered 410.";

    private const string SecretPrefix = "whsec_";
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(15);

    /// <summary>A receiver's mistake must not silence its alerts for longer than this.</summary>
    private static readonly TimeSpan LongestWait = TimeSpan.FromDays(1);

    // A redirect or a proxy would lead past the check of the address.
    private readonly HttpClient http = new(
        new SocketsHttpHandler
        {
            AllowAutoRedirect = false,
            UseProxy = false,
            UseCookies = false,
            ActivityHeadersPropagator = null,
            ConnectTimeout = Patience,
            PooledConnectionLifetime = TimeSpan.FromMinutes(2),
            ConnectCallback = (context, cancellation) =>
                ConnectAsync(context.InitialRequestMessage.RequestUri!, targets, cancellation),
        }
    )
    {
        Timeout = Patience,
    };

    /// <summary>False when the operator has turned the <c>traceparent</c> header off.</summary>
    internal bool ContinuesTraces { get; init; } = true;

    public void Dispose() => http.Dispose();

    internal static string NewSecret() => SecretPrefix + Convert.ToBase64String(RandomNumberGenerator.GetBytes(32));

    /// <summary>Null when the receiver has answered with a success.</summary>
    internal async Task<SendFailure?> SendAsync(string url, string secret, string id, string body, string? traceParent)
    {
        var timestamp = clock.GetUtcNow().ToUnixTimeSeconds().ToString(CultureInfo.InvariantCulture);
        var signature = HMACSHA256.HashData(
            Convert.FromBase64String(secret[SecretPrefix.Length..]),
            Encoding.UTF8.GetBytes($"{id}.{timestamp}.{body}")
        );
        using var request = new HttpRequestMessage(HttpMethod.Post, url)
        {
            Content = new StringContent(body, Encoding.UTF8, "application/json"),
            Headers =
            {
                { "webhook-id", id },
                { "webhook-timestamp", timestamp },
                { "webhook-signature", $"v1,{Convert.ToBase64String(signature)}" },
                { "User-Agent", "QorTrial" },
            },
        };
        if (traceParent is not null && ContinuesTraces)
        {
            request.Headers.Add("traceparent", traceParent);
        }

        try
        {
            using var response = await http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead);
            return response.IsSuccessStatusCode ? null : FailureOf(response);
        }
        catch (HttpRequestException failure)
        {
            return new(
                failure.InnerException switch
                {
                    NotPublicException => WebhookTargets.NotPublic,
                    SocketException socket => $"No connection to the receiver: {socket.SocketErrorCode}.",
                    _ => $"The request failed: {failure.HttpRequestError}.",
                }
            );
        }
        catch (OperationCanceledException)
        {
            return new($"The receiver did not answer within {Patience.TotalSeconds} seconds.");
        }
    }

    private SendFailure FailureOf(HttpResponseMessage response)
    {
        var (status, now) = ((int)response.StatusCode, clock.GetUtcNow());
        if (response.StatusCode == HttpStatusCode.Gone)
        {
            return new(Gone, Final: true);
        }

        var wait = response.Headers.RetryAfter?.Delta ?? response.Headers.RetryAfter?.Date - now;
        return new(
            $"The receiver answered {status}.{(status is >= 300 and < 400 ? " Redirects are not followed." : "")}"
        )
        {
            NotBefore =
                wait > TimeSpan.Zero
                    ? Instant.FromDateTimeOffset(now + (wait < LongestWait ? wait.Value : LongestWait))
                    : null,
            Overloaded = status is 429 or 502 or 504,
        };
    }

    /// <summary>
    /// Connects to the very addresses that were checked, so that a name cannot change its answer in between.
    /// </summary>
    private static async ValueTask<Stream> ConnectAsync(Uri url, WebhookTargets targets, CancellationToken cancellation)
    {
        var found = IPAddress.TryParse(url.IdnHost, out var literal)
            ? [literal]
            : await Dns.GetHostAddressesAsync(url.IdnHost, cancellation);
        var allowed = targets.IsListed(url) ? found : Array.FindAll(found, WebhookTargets.IsPublic);
        if (allowed.Length == 0)
        {
            throw new NotPublicException();
        }

        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            await socket.ConnectAsync(allowed, url.Port, cancellation);
            return new NetworkStream(socket, ownsSocket: true);
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }

    private sealed class NotPublicException : Exception;
}
