using System.Globalization;
using System.Text.Json;
using NodaTime;
using QorTrial.Application.Events;
using QorTrial.Domain.Events;
using QorTrial.Domain.Participants.Events;
using QorTrial.Domain.Studies;

namespace QorTrial.Application.Audit;

/// <summary>An event in words. All of it is plain text, and may hold what users typed.</summary>
/// <param name="Reason">The reason or note that was given.</param>
public sealed record Narration(string Sentence, IReadOnlyList<ValueChange> Changes, string? Reason)
{
    private const int LongestList = 200;
    private static readonly string[] ReasonMembers = ["reason", "note"];

    /// <summary>An event that this release does not know, or cannot read, is told from its name and its JSON.</summary>
    /// <param name="zone">The zone in which times are given.</param>
    /// <param name="study">Gives the names of sites, instruments, criteria and reasons.</param>
    public static Narration Of(AuditEntry entry, DateTimeZone zone, Study? study = null) =>
        entry.ReadFact()?.Describe(new(study, zone)) is { } own
            ? new(own.Text, own.Changes, own.Reason)
            : Generic(entry);

    /// <summary>The local time with its offset, to the second.</summary>
    internal static string Local(Instant instant, DateTimeZone zone) =>
        instant.InZone(zone).ToOffsetDateTime().ToString("uuuu-MM-dd'T'HH:mm:sso<m>", CultureInfo.InvariantCulture);

    /// <summary>Adds the file and the row that an imported event came from.</summary>
    internal Narration WithSourceOf(AuditEntry entry) =>
        entry.Data.ValueKind == JsonValueKind.Object
        && entry.Data.TryGetProperty("source", out _)
        && entry.ReadFact() is ParticipantEvent { Source: { } source }
            ? this with
            {
                Changes = [.. Changes, new("imported from", null, $"{source.File}, row {source.Row}")],
            }
            : this;

    private static Narration Generic(AuditEntry entry)
    {
        List<JsonProperty> members =
            entry.Data.ValueKind == JsonValueKind.Object ? [.. entry.Data.EnumerateObject()] : [];
        var reasons = members.ToLookup(member =>
            ReasonMembers.Contains(member.Name) && entry.HoldsFreeText($"/{member.Name}")
        );
        var name = ValueWords.Words(entry.Type);
        return new(
            name is [var first, .. var rest] ? $"{char.ToUpperInvariant(first)}{rest}." : "An event with no name.",
            [.. reasons[false].SelectMany(member => Flatten(ValueWords.Words(member.Name), member.Value))],
            reasons[true].Any() ? string.Join(" ", reasons[true].Select(member => member.Value.ToString())) : null
        );
    }

    private static IEnumerable<ValueChange> Flatten(string what, JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.Object
                when value.TryGetProperty("old", out var old) && value.TryGetProperty("new", out var now) =>
            [
                new(what, Show(old), Show(now)),
            ],
            JsonValueKind.Object => value
                .EnumerateObject()
                .SelectMany(member => Flatten($"{what} {member.Name}", member.Value)),
            _ => Show(value) is { } shown ? [new(what, null, shown)] : [],
        };

    private static string? Show(JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.Null => null,
            JsonValueKind.String => value.GetString(),
            JsonValueKind.Array when value.GetArrayLength() > LongestList => $"{value.GetArrayLength()} entries",
            JsonValueKind.Array => value.GetArrayLength() == 0
                ? null
                : string.Join(", ", value.EnumerateArray().Select(Show)),
            _ => value.GetRawText(),
        };
}
