using QorTrial.Domain.Forms;
using QorTrial.Domain.Instruments;
using QorTrial.Domain.Logic;
using QorTrial.Domain.Protocols;
using QorTrial.Web.Pages.Kit;

namespace QorTrial.Web.Pages.Monitoring;

/// <summary>The labels and values of a filled form, as monitors and signers read them.</summary>
internal static class RecordedValues
{
    /// <summary>Every item and score that has a value or a reason, and the blanks among those that apply.</summary>
    public static IEnumerable<(string Label, string Value)> All(FormLogic form) =>
        form
            .Definition.Items.Where(item =>
                form.Filling.ValueOf(item.Id) is not null
                || form.Filling.Missing.ContainsKey(item.Id)
                || (item is { Type: not FieldType.Display, IsRetired: false } && form.Applies(item) != false)
            )
            .Where(item => !item.IsHidden)
            .Select(item => (LabelOf(form, item), ValueOf(form, item)))
            .Concat(
                form.Definition.Scales.Select(scale =>
                    (scale.Label, Words.Number(form.Filling.Scores.GetValueOrDefault(scale.Id)))
                )
            );

    /// <summary>The values that a check compares, wherever in the record they are.</summary>
    public static IEnumerable<(string Label, string Value)> ReadBy(FormLogic form, Expression expression) =>
        expression
            .References.Select(reference => reference with { Code = null })
            .Distinct()
            .Where(reference => form.ItemOf(reference) is not null)
            .Select(reference =>
                (form.Fill(form.ItemOf(reference)!.Label), Show(form.ItemOf(reference)!, form.ValueOf(reference)))
            );

    public static string LabelOf(FormLogic form, Item item) =>
        form.Filling.Instrument == "" ? Words.Field(form.Protocol, item.Id)
        : form.Definition.IsForm ? form.Fill(item.Label)
        : $"{item.Id}, {item.Label}";

    public static string ValueOf(FormLogic form, Item item) =>
        form.Filling.Missing.GetValueOrDefault(item.Id) is { } reason
            ? $"missing: {form.Protocol.MissingReasons.FirstOrDefault(known => known.Id == reason)?.Text ?? reason}"
            : Show(item, form.Filling.ValueOf(item.Id));

    private static string Show(Item item, FieldValue? value) =>
        value is null ? "blank" : $"{item.Show(value)} {(value.Plain is null ? null : item.Unit)}".TrimEnd();
}
