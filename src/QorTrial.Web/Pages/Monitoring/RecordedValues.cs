using QorTrial.Domain.Forms;
using QorTrial.Domain.Instruments;
using QorTrial.Domain.Logic;
using QorTrial.Domain.Protocols;
using QorTrial.Web.Pages.Items;
using QorTrial.Web.Pages.Kit;

namespace QorTrial.Web.Pages.Monitoring;

/// <summary>The labels and values of a filled form, as monitors and signers read them.</summary>
/// <remarks>The site is the participant's present one, which decides who sees identifying values.</remarks>
internal static class RecordedValues
{
    /// <summary>Every item and score that has a value or a reason, and the blanks among those that apply.</summary>
    public static IEnumerable<(string Label, string Value)> All(PageCall call, string site, FormLogic form) =>
        form
            .Definition.Items.Where(item =>
                form.Filling.ValueOf(item.Id) is not null
                || form.Filling.Missing.ContainsKey(item.Id)
                || (item is { Type: not FieldType.Display, IsRetired: false } && form.Applies(item) != false)
            )
            .Where(item => !item.IsHidden)
            .Select(item => Of(call, site, form, item))
            .Concat(
                form.Definition.Scales.Select(scale =>
                    (scale.Label, Words.Number(form.Filling.Scores.GetValueOrDefault(scale.Id)))
                )
            );

    /// <summary>The values that a check compares, wherever in the record they are.</summary>
    public static IEnumerable<(string Label, string Value)> ReadBy(
        PageCall call,
        string site,
        FormLogic form,
        Expression expression
    ) =>
        expression
            .References.Select(reference => reference with { Code = null })
            .Distinct()
            .Where(reference => form.ItemOf(reference) is not null)
            .Select(reference =>
                (
                    form.Fill(form.ItemOf(reference)!.Label),
                    form.ValueOf(reference) is { } value
                        ? call.Shown(form, form.ItemOf(reference)!, value, site)
                        : "blank"
                )
            );

    public static (string Label, string Value) Of(PageCall call, string site, FormLogic form, Item item) =>
        (
            form.Definition.IsForm ? form.Fill(ItemWords.LabelIn(form, item)) : $"{item.Id}, {item.Label}",
            call.AnswerTo(form, item, site) ?? "blank"
        );
}
