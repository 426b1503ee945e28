using System.Security.Cryptography;
using System.Text;
using QorTrial.Domain.Protocols;

namespace QorTrial.Domain.Forms;

/// <summary>
/// The value of an identifying item, with the salt of the digest that events hold in its place. It is stored apart from
/// the events, so that it can be erased. Without the salt, the value cannot be guessed back from the digest.
/// </summary>
internal sealed record Secret(string Salt, FieldValue Value)
{
    /// <summary>As docs/audit-format.md defines it.</summary>
    public string Digest =>
        Convert.ToHexStringLower(
            SHA256.HashData(
                Encoding.UTF8.GetBytes(
                    $"{Salt}:{Value.Text ?? (Value.Codes is { } codes ? string.Join('\n', codes) : Value.ToString())}"
                )
            )
        );

    /// <summary>The salt is the one thing in a decision that is random. No rule depends on it.</summary>
    public static FieldValue Conceal(FieldValue value)
    {
        var secret = new Secret(RandomNumberGenerator.GetHexString(32, lowercase: true), value);
        return FieldValue.OfDigest(secret.Digest) with { Secret = secret };
    }

    /// <summary>A record would otherwise print its value into a log.</summary>
    public override string ToString() => nameof(Secret);
}
