using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using QorTrial.Application.Storage;
using QorTrial.Store.Events;
using QorTrial.Store.Json;

namespace QorTrial.Application.Audit.Sealing;

/// <summary>
/// The Merkle root of a study's first <paramref name="Count"/> events, of which the last has
/// <paramref name="Sequence"/>.
/// </summary>
public sealed record Checkpoint(long Sequence, long Count, string Root);

/// <summary>
/// A signed statement of a study's whole history up to a sequence, as docs/audit-format.md defines it.
/// </summary>
/// <param name="Study">Empty for the streams outside any study: accounts, sign-ins and the like.</param>
/// <param name="Checkpoints">Earlier roots, which narrow down damage that is too large for the locator.</param>
/// <param name="Locator">
/// In base64: checksums from which the sequences of changed, missing and added events can be worked out.
/// </param>
/// <param name="PublicKey">A P-256 SubjectPublicKeyInfo, in base64.</param>
/// <param name="Signature">ECDSA with SHA-256 over the canonical text of all other members: r and s, in base64.</param>
public sealed record Seal(
    string Format,
    string Study,
    long Sequence,
    long Count,
    string Root,
    string SealedAt,
    IReadOnlyList<Checkpoint> Checkpoints,
    string Locator,
    string PublicKey,
    string Signature
)
{
    public const string CurrentFormat = "qortrial-seal-1";

    /// <summary>Short enough to read out, and the same for every seal of one server.</summary>
    public string KeyFingerprint() => Chain.Sha256(PublicKey)[..32];

    internal Seal SignedBy(ECDsa key)
    {
        var unsigned = this with { PublicKey = Convert.ToBase64String(key.ExportSubjectPublicKeyInfo()) };
        return unsigned with
        {
            Signature = Convert.ToBase64String(key.SignData(unsigned.Statement(), HashAlgorithmName.SHA256)),
        };
    }

    internal bool IsSigned()
    {
        try
        {
            using var key = ECDsa.Create();
            key.ImportSubjectPublicKeyInfo(Convert.FromBase64String(PublicKey), out _);
            return key.VerifyData(Statement(), Convert.FromBase64String(Signature), HashAlgorithmName.SHA256);
        }
        catch (Exception failure)
            when (failure is CryptographicException or FormatException or PlatformNotSupportedException)
        {
            return false;
        }
    }

    private byte[] Statement()
    {
        var members = JsonSerializer.SerializeToElement(
            new
            {
                Format,
                Study,
                Sequence,
                Count,
                Root,
                SealedAt,
                Checkpoints,
                Locator,
                PublicKey,
            },
            TrialJson.Options
        );
        return Encoding.UTF8.GetBytes(new StringBuilder().AppendCanonical(members, "", (_, _) => null).ToString());
    }
}
