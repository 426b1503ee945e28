using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;

namespace QorTrial.Tests.Access;

/// <summary>
/// An OpenID Connect provider that signs in whoever a test names. It insists on PKCE and the client's secret, and a
/// code works once. As the specification allows, it gives <c>auth_time</c> only when it is asked for a maximum age.
/// </summary>
public sealed class LoopbackProvider : IAsyncDisposable
{
    public const string Client = "qortrial";
    public const string Secret = "the-clients-secret";

    private readonly ConcurrentDictionary<string, IQueryCollection> codes = new();
    private readonly RsaSecurityKey key = NewKey();
    private readonly WebApplication app;

    public LoopbackProvider()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        builder.Services.AddRouting();
        app = builder.Build();
        app.MapGet("/.well-known/openid-configuration", () => new
            {
                issuer = Url,
                authorization_endpoint = $"{Url}/authorize",
                token_endpoint = $"{Url}/token",
                jwks_uri = $"{Url}/keys",
            });
        var open = key.Rsa.ExportParameters(includePrivateParameters: false);
        app.MapGet("/keys", () => new
            {
                keys = new[]
                {
                    new
                    {
                        kty = "RSA",
                        kid = key.KeyId,
                        n = Base64UrlEncoder.Encode(open.Modulus),
                        e = Base64UrlEncoder.Encode(open.Exponent),
                    },
                },
            });
        app.MapGet("/authorize", Authorize);
        app.MapPost("/token", RedeemAsync);
    }

    public string Url => app.Urls.Single();

    /// <summary>Null makes the person cancel.</summary>
    public string Subject { get; set; }

    public DateTimeOffset ProvedAt { get; set; }

    /// <summary>Changes the next identity tokens before they are signed.</summary>
    public Action<SecurityTokenDescriptor> Alter { get; set; }

    public static RsaSecurityKey NewKey() => new(RSA.Create(2048)) { KeyId = "only" };

    public Task StartAsync() => app.StartAsync();

    public ValueTask DisposeAsync() => app.DisposeAsync();

    private IResult Authorize(HttpRequest request)
    {
        var (code, asked) = (Guid.NewGuid().ToString(), new QueryCollection(request.Query.ToDictionary()));
        codes[code] = asked;
        return
            asked["response_type"] != "code" || asked["code_challenge_method"] != "S256" || asked["prompt"] != "login"
            ? Results.BadRequest()
            : Results.Redirect(
                QueryHelpers.AddQueryString(
                    asked["redirect_uri"],
                    new Dictionary<string, string>
                    {
                        ["state"] = asked["state"],
                        [Subject is null ? "error" : "code"] = Subject is null ? "access_denied" : code,
                    }
                )
            );
    }

    private async Task<IResult> RedeemAsync(HttpRequest request)
    {
        var form = await request.ReadFormAsync();
        if (
            !codes.TryRemove(form["code"], out var asked)
            || form["client_secret"] != Secret
            || asked["code_challenge"]
                != Base64UrlEncoder.Encode(SHA256.HashData(Encoding.ASCII.GetBytes(form["code_verifier"].ToString())))
        )
        {
            return Results.BadRequest(new { error = "invalid_grant" });
        }

        var token = new SecurityTokenDescriptor
        {
            Issuer = Url,
            Audience = Client,
            Claims = new Dictionary<string, object> { ["sub"] = Subject, ["nonce"] = asked["nonce"].ToString() },
            SigningCredentials = new(key, SecurityAlgorithms.RsaSha256),
        };
        if (asked.ContainsKey("max_age"))
        {
            token.Claims["auth_time"] = ProvedAt.ToUnixTimeSeconds();
        }

        Alter?.Invoke(token);
        return Results.Json(
            new
            {
                token_type = "Bearer",
                access_token = "unused",
                id_token = new JsonWebTokenHandler().CreateToken(token),
            }
        );
    }
}
