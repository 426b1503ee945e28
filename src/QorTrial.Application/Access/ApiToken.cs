using QorTrial.Store.Events;

namespace QorTrial.Application.Access;

/// <summary>Which account a bearer token belongs to. Only the token's hash is kept, as <paramref name="Id"/>.</summary>
public sealed record ApiToken(string Id, string Account)
{
    /// <summary>The prefix lets secret scanners find one that has leaked.</summary>
    public static string Generate() => "qt_" + Secrets.NewToken();

    internal static string HashOf(string token) => Chain.Sha256(token);
}
