using QorTrial.Domain.Forms;
using QorTrial.Domain.Instruments;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Protocols;

namespace QorTrial.Domain.Studies;

/// <summary>An amendment's change to a field or to a form's item that some stored values would not survive.</summary>
/// <param name="What">Completes "This version …".</param>
/// <param name="Orphans">Whether a filled form has such a value.</param>
internal sealed record ItemChange(string What, Func<Submission, bool> Orphans)
{
    /// <summary>Null if every value that the old item could hold keeps its meaning, as after a new label.</summary>
    /// <param name="next">Null if the item is dropped.</param>
    public static ItemChange? Of(Item old, Item? next, string noun, string name)
    {
        ItemChange Any(string what) => new(what, form => form.ValueOf(old.Id) is not null);

        // An identifying value cannot be read here, so it cannot be shown to fit.
        bool Misfits(Submission form) =>
            form.ValueOf(old.Id) is { } value
            && (
                value.Digest is not null
                || next!.FaultOf(value, form.Instrument == "" ? null : form.Completed.On) is not null
            );

        return next switch
        {
            null => new($"drops the {noun} {name}{(noun == "item" ? " instead of retiring it" : "")}", form =>
                form.ValueOf(old.Id) is not null || form.Missing.ContainsKey(old.Id)
            ),
            _ when old.Unit is not null && next.Unit is not null && old.Unit != next.Unit => Any(
                $"changes the unit of {name}"
            ),
            _ when old.IsIdentifying != next.IsIdentifying => Any($"changes whether {name} is identifying"),
            _ when (old.Formula is null, old.IsScore) != (next.Formula is null, next.IsScore) => Any(
                $"changes whether or how {name} is calculated"
            ),
            { Formula: not null } => null,
            _ when Widens(old, next) => null,
            _ => new($"no longer allows recorded values of {name}", Misfits),
        };
    }

    private static bool Widens(Item old, Item next) =>
        (
            old.Type == next.Type
            || (old.Type, next.Type) is (FieldType.Integer, FieldType.Number) or (FieldType.Text, FieldType.Note)
        )
        && (
            next.Limits.Min is null
            || next.Limits.Min == old.Limits.Min
            || next.Limits.Min.Number < old.Limits.Min?.Number
        )
        && (
            next.Limits.Max is null
            || next.Limits.Max == old.Limits.Max
            || next.Limits.Max.Number > old.Limits.Max?.Number
        )
        && (next.IsPartial || !old.IsPartial)
        && (next.Shape is null || next.Shape.Pattern == old.Shape?.Pattern)
        && old.Options.All(option => next.FindOption(option.Code) is not null);
}
