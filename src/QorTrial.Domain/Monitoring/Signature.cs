using NodaTime;

namespace QorTrial.Domain.Monitoring;

/// <summary>What the signer states by signing.</summary>
public enum SignatureMeaning
{
    Approval,
    Review,
    Responsibility,
    Authorship,
}

/// <param name="RecordHash">
/// The link of the participant's last event before the signature, which covers all that came before.
/// </param>
/// <param name="OutdatedAt">
/// When the data first changed after it. Changing it back does not revive the signature.
/// </param>
public sealed record Signature(
    string Signer,
    SignatureMeaning Meaning,
    string RecordHash,
    Instant SignedAt,
    Instant? OutdatedAt
)
{
    public bool Outdated => OutdatedAt is not null;
}
