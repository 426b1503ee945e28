using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using NodaTime;
using NodaTime.Text;
using QorTrial.Application.Audit;
using QorTrial.Application.Storage;
using QorTrial.Store.Json;

namespace QorTrial.Store.Events;

/// <summary>The hash chain within a stream, as docs/audit-format.md defines it.</summary>
internal static class Chain
{
    /// <summary>Stands in for the previous link when the first event of a stream is hashed.</summary>
    public const string Start = "";

    public const string ActorHeader = "actor";
    public const string HashHeader = "hash";
    public const string SaltsHeader = "salts";
    public const string RedactedHeader = "redacted";

    /// <summary>What stands in the place of a redacted text.</summary>
    public const string RedactedText = "[redacted]";

    private static readonly InstantPattern Microseconds = InstantPattern.CreateWithInvariantCulture(
        "uuuu-MM-dd'T'HH:mm:ss.ffffff'Z'"
    );

    public static string Format(Instant recordedAt) => Microseconds.Format(recordedAt);

    /// <summary>The link that the entry must have. Its own sequence and hash play no part.</summary>
    public static string Link(string previous, AuditEntry entry) => Link(previous, entry, PayloadOf(entry));

    /// <param name="payload">What <see cref="PayloadOf"/> gives for the entry.</param>
    public static string Link(string previous, AuditEntry entry, string payload) =>
        Sha256(
            new StringBuilder(320)
                .Append('[')
                .AppendQuoted(previous)
                .Append(',')
                .AppendQuoted(entry.Stream)
                .Append(',')
                .Append(entry.Version)
                .Append(',')
                .AppendQuoted(entry.Type)
                .Append(',')
                .AppendQuoted(entry.Actor)
                .Append(',')
                .AppendQuoted(entry.RecordedAt)
                .Append(',')
                .AppendQuoted(payload)
                .Append(']')
                .ToString()
        );

    /// <summary>The hash of the canonical data.</summary>
    public static string PayloadOf(AuditEntry entry) =>
        Sha256(
            new StringBuilder(1024)
                .AppendCanonical(entry.Data, entry is { Salts.Count: 0, Redacted: null } ? null : "", (pointer, text) =>
                    entry.Salts.TryGetValue(pointer, out var salt) ? Sha256($"{salt}:{text}")
                    : text == RedactedText ? entry.Redacted?.GetValueOrDefault(pointer)
                    : null
                )
                .ToString()
        );

    /// <summary>The same of an event that has no free text, and is yet to be stored.</summary>
    public static string DigestOf(object fact)
    {
        using var data = JsonSerializer.SerializeToDocument(fact, TrialJson.Options);
        return PayloadOf(new AuditEntry(0, "", 0, "", "", "", data.RootElement, "", new Dictionary<string, string>()));
    }

    public static string Sha256(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)));
}
