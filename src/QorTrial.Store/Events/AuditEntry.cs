using System.Text.Json;
using System.Text.Json.Serialization;

namespace QorTrial.Application.Audit;

/// <summary>One event as it is stored: all that is needed to check its link.</summary>
/// <param name="Sequence">Orders the events of all streams. It has gaps.</param>
/// <param name="Version">The event's place in its stream, from 1.</param>
/// <param name="RecordedAt">In UTC, with six decimals, exactly as the link covers it.</param>
/// <param name="Hash">The event's link in its stream's chain.</param>
/// <param name="Salts">The salt of each free text in <paramref name="Data"/>, by JSON pointer.</param>
public sealed record AuditEntry(
    long Sequence,
    string Stream,
    long Version,
    string Type,
    string Actor,
    string RecordedAt,
    JsonElement Data,
    string Hash,
    IReadOnlyDictionary<string, string> Salts
)
{
    /// <summary>The digest of each text that was redacted, by JSON pointer. Null if none was.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, string>? Redacted { get; init; }

    internal bool HoldsFreeText(string pointer) => Salts.ContainsKey(pointer) || Redacted?.ContainsKey(pointer) == true;
}
