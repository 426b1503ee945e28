using Microsoft.AspNetCore.Identity;
using Microsoft.Extensions.Options;

namespace QorTrial.Application.Access;

/// <summary>Hashes and checks passwords, with ASP.NET Core Identity's hasher.</summary>
public sealed class Passwords
{
    private readonly PasswordHasher<Passwords> hasher;

    /// <summary>Checked in place of a hash that does not exist, so that time tells nobody whether it does.</summary>
    private readonly Lazy<string> decoy;

    public Passwords(IOptions<PasswordHasherOptions> options) =>
        (hasher, decoy) = (new(options), new(() => Hash(Secrets.NewToken())));

    internal string Hash(string password) => hasher.HashPassword(this, password);

    /// <summary>
    /// Null for a wrong password. Otherwise the hash to keep: a new one if the old is weaker than today's.
    /// </summary>
    internal string? Verify(string? hash, string password) =>
        hasher.VerifyHashedPassword(this, hash ?? decoy.Value, password) switch
        {
            PasswordVerificationResult.Success => hash,
            PasswordVerificationResult.SuccessRehashNeeded => Hash(password),
            _ => null,
        };
}
