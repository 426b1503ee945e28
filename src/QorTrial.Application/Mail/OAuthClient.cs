using System.Net.Sockets;
using System.Text.Json;

namespace QorTrial.Application.Mail;

/// <summary>
/// Gets the access token that the mail server takes in place of a password, by OAuth 2's client credentials grant, and
/// keeps it while it lasts.
/// </summary>
internal sealed class OAuthClient(Uri tokenUrl, string id, string secret, string scope)
{
    public const string MicrosoftScope = "https://outlook.office365.com/.default";

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    /// <summary>A token is replaced this long before its end, since the mail server may be slow to greet.</summary>
    private static readonly TimeSpan Margin = TimeSpan.FromMinutes(5);

    /// <summary>The codes of RFC 6749, section 5.2. No other words of the endpoint reach the delivery log.</summary>
    private static readonly string[] KnownErrors =
    [
        "invalid_request",
        "invalid_client",
        "invalid_grant",
        "unauthorized_client",
        "unsupported_grant_type",
        "invalid_scope",
    ];

    /// <summary>
    /// The defaults for the web also take a number in quotes, as Microsoft's older endpoint sends it.
    /// </summary>
    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
    };

    private volatile KeptToken? kept;

    /// <summary>Exactly one of the two is null.</summary>
    public async Task<(string? Token, SendFailure? Failure)> GetTokenAsync(DateTimeOffset now)
    {
        if (kept is { } known && now < known.Until)
        {
            return (known.Value, null);
        }

        var (answer, fault) = await AskAsync();
        if (answer?.AccessToken is not { Length: > 0 } token)
        {
            return (null, new($"No access token from QORTRIAL_SMTP_OAUTH_TOKEN_URL: {fault}."));
        }

        kept = new(token, now + TimeSpan.FromSeconds(answer.ExpiresIn ?? 0) - Margin);
        return (token, null);
    }

    /// <summary>For a token that the mail server has refused, so that the next attempt asks for a new one.</summary>
    public void ForgetToken() => kept = null;

    private static Answer? Parse(byte[] body)
    {
        try
        {
            return JsonSerializer.Deserialize<Answer>(body, Json);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    /// <summary>Gives the answer, and what to say if it holds no token.</summary>
    private async Task<(Answer? Answer, string Fault)> AskAsync()
    {
        // A redirect would carry the secret to another address.
        using var http = new HttpClient(
            new SocketsHttpHandler { AllowAutoRedirect = false, UseProxy = !tokenUrl.IsLoopback }
        )
        {
            Timeout = Patience,
            MaxResponseContentBufferSize = 1 << 20,
        };
        using var form = new FormUrlEncodedContent([
            new("grant_type", "client_credentials"),
            new("client_id", id),
            new("client_secret", secret),
            new("scope", scope),
        ]);
        try
        {
            using var response = await http.PostAsync(tokenUrl, form);
            var answer = Parse(await response.Content.ReadAsByteArrayAsync());
            return (
                response.IsSuccessStatusCode ? answer : null,
                KnownErrors.Contains(answer?.Error)
                    ? $"it answered {answer?.Error}"
                    : $"it answered {(int)response.StatusCode} without one"
            );
        }
        catch (HttpRequestException failure)
        {
            return (
                null,
                failure.InnerException is SocketException socket
                    ? $"no connection, {socket.SocketErrorCode}"
                    : $"the request failed, {failure.HttpRequestError}"
            );
        }
        catch (OperationCanceledException)
        {
            return (null, $"it did not answer within {Patience.TotalSeconds} seconds");
        }
    }

    private sealed record Answer(string? AccessToken, int? ExpiresIn, string? Error);

    private sealed record KeptToken(string Value, DateTimeOffset Until);
}
