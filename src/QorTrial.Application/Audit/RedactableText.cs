using QorTrial.Application.Events;
using QorTrial.Domain.Protocols;
using QorTrial.Domain.Studies;
using QorTrial.Store.Json;

namespace QorTrial.Application.Audit;

/// <summary>A text that may be redacted: a reason, a note, or the value of a field of type text.</summary>
/// <param name="Path">A JSON pointer into the event's data.</param>
public sealed record RedactableText(string Path, string Text)
{
    /// <summary>Choices and dates are salted like any string of a field, but they are data, and stay.</summary>
    internal static IEnumerable<RedactableText> In(AuditEntry entry, Study? study)
    {
        bool IsText(string? field) =>
            study
                ?.Versions.Select(protocol => protocol.FindField(field ?? "")?.Type)
                .OfType<FieldType>()
                .Distinct()
                .ToList()
                is [FieldType.Text];

        return entry.Salts.Count == 0 || entry.ReadFact() is not { } fact
            ? []
            : FreeTextPointers
                .WithValues(fact)
                .Where(found =>
                    entry.Salts.ContainsKey(found.Path)
                    && (found.Value is not FieldValue || IsText(FieldOf(found.Path)))
                )
                .Select(found => new RedactableText(found.Path, (found.Value as FieldValue)?.Text ?? $"{found.Value}"));
    }

    /// <summary>The name of the field that a path lies in, if any.</summary>
    internal static string? FieldOf(string path) => path.Split('/') is ["", "fields", var name, ..] ? name : null;
}
