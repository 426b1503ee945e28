using QorTrial.Application.Events;
using QorTrial.Domain.Events;
using QorTrial.Domain.Instruments;
using QorTrial.Domain.Participants.Events;
using QorTrial.Domain.Protocols;
using QorTrial.Domain.Studies;
using QorTrial.Store.Json;

namespace QorTrial.Application.Audit;

/// <summary>
/// A text that may be redacted: a reason, a note, or the value of a field or item of type text or note.
/// </summary>
/// <param name="Path">A JSON pointer into the event's data.</param>
public sealed record RedactableText(string Path, string Text)
{
    /// <summary>Choices and dates are salted like any string of a field, but they are data, and stay.</summary>
    internal static IEnumerable<RedactableText> In(AuditEntry entry, Study? study)
    {
        bool IsText(IStoredEvent fact, string path)
        {
            var (form, name) = (FormOf(fact), path.Split('/').ElementAtOrDefault(2) ?? "");
            return study?.Versions.Select(protocol => protocol.FindItem(form, name)).OfType<Item>().ToList()
                    is [_, ..] items
                && items.TrueForAll(item => item.IsFreeText);
        }

        return entry.Salts.Count == 0 || entry.ReadFact() is not { } fact
            ? []
            : FreeTextPointers
                .WithValues(fact)
                .Where(found =>
                    entry.Salts.ContainsKey(found.Path) && (found.Value is not FieldValue || IsText(fact, found.Path))
                )
                .Select(found => new RedactableText(found.Path, (found.Value as FieldValue)?.Text ?? $"{found.Value}"));
    }

    /// <summary>The name of the field that a path lies in, if any.</summary>
    internal static string? FieldOf(string path) => path.Split('/') is ["", "fields", var name, ..] ? name : null;

    private static string? FormOf(IStoredEvent fact) =>
        fact switch
        {
            FormSubmittedV2 submitted => submitted.Instrument,
            FormCorrectedV2 corrected => corrected.Instrument,
            FormRecalculated calculated => calculated.Instrument,
            _ => null,
        };
}
