using QorTrial.Domain.Instruments;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Protocols;
using QorTrial.Tables.Values;

namespace QorTrial.Application.Imports.Rows;

/// <summary>A stored value that a row would change, as a report shows it. Null is a blank.</summary>
internal sealed record Difference(string Column, string? Old, string? New)
{
    /// <summary>Reports are stored, so this never gives an identifying value away.</summary>
    public static Difference Of(Item item, Submission stored, CellValue given) =>
        new(
            item.Id,
            Show(item, stored.ValueOf(item.Id), stored.Missing.GetValueOrDefault(item.Id)),
            Show(item, given.Value, given.Reason)
        );

    private static string? Show(Item item, FieldValue? value, string? reason) =>
        value switch
        {
            null => reason is null ? null : $"(missing: {reason})",
            _ when item.IsIdentifying => "(identifying)",
            { Codes: { } codes } => $"[{string.Join(", ", codes)}]",
            _ => value.Text ?? value.ToString(),
        };
}
