using QorTrial.Domain.Instruments;
using QorTrial.Domain.Logic;

namespace QorTrial.Domain.Forms;

/// <summary>Something in a filled form that is possible but unlikely, and so is stored and queried.</summary>
/// <param name="Check">The id of the form's check, or one of those that <see cref="Forms.Check"/> reserves.</param>
/// <param name="Item">Null for a check of the form.</param>
/// <param name="Text">It quotes no value, since the value may change while the query stands, or be identifying.</param>
/// <param name="RestsOn">The values that it was judged by.</param>
/// <param name="IsCertain">False if it could not be judged, because an identifying value cannot be read.</param>
internal sealed record Doubt(string Check, string? Item, string Text, IReadOnlyList<Reference> RestsOn, bool IsCertain)
{
    private const int LongestLabel = 120;

    /// <summary>The one function that says which automatic queries should stand. A questionnaire has none.</summary>
    public static IEnumerable<Doubt> In(FormLogic form) =>
        !form.Definition.IsForm
            ? []
            : form
                .Definition.Items.Where(item => !item.IsRetired)
                .SelectMany(item => OfItem(form, item))
                .Concat(form.Definition.Checks.Select(check => OfCheck(form, check)).OfType<Doubt>());

    /// <summary>What a query of one of an item's own kinds says. Pages say the same while one types.</summary>
    public static string TextOf(string check, Item item)
    {
        var words = Piping.WithoutQuotes(item.Label);
        var label = words.Length > LongestLabel ? Quote.Of(words) : $"'{words}'";
        return check switch
        {
            Forms.Check.Required => $"{label} is required. Give a value, or the reason why it is missing.",
            Forms.Check.Hidden => $"{label} has a value, though other answers say that it does not apply.",
            _ => $"{label} is outside the expected range, {ExpectedOf(item).Describe(item.Unit)}. Check the value.",
        };
    }

    /// <summary>
    /// A calculated value cannot be refused, so for it the limits of the possible are expectations too.
    /// </summary>
    public static Limits ExpectedOf(Item item) =>
        item.Formula is null
            ? item.Expect
            : new(item.Expect.Min ?? item.Limits.Min, item.Expect.Max ?? item.Limits.Max);

    private static IEnumerable<Doubt> OfItem(FormLogic form, Item item)
    {
        Doubt Of(string check, Expression? condition, bool isCertain) =>
            new(
                check,
                item.Id,
                TextOf(check, item),
                [new(null, item.Id, null, null), .. condition?.References ?? []],
                isCertain
            );

        var value = form.ValueOf(item.Id);
        if (
            value is not null
            && ExpectedOf(item) is var expected
            && expected != Limits.None
            && (value.Plain is not { } plain || expected.Excludes(plain, form.Filling.Completed.On))
        )
        {
            yield return Of(Forms.Check.Range, null, value.Plain is not null);
        }

        // No page shows a hidden item or takes a calculated one, so nobody could answer a query about its presence.
        if (item.IsHidden || !item.IsEntered)
        {
            yield break;
        }
        if (
            value is null
            && item.IsRequired
            && !form.Filling.Missing.ContainsKey(item.Id)
            && form.Applies(item) is not false and var shown
        )
        {
            yield return Of(Forms.Check.Required, item.ShowIf, shown is not null);
        }
        if (value is not null && form.Applies(item) is not true and var applies)
        {
            yield return Of(Forms.Check.Hidden, item.ShowIf, applies is not null);
        }
    }

    private static Doubt? OfCheck(FormLogic form, Check check) =>
        check.Require.References.All(reference => form.ValueOf(reference) is not null)
        && form.Evaluate(check.Require)?.IsTrue is not true and var holds
            ? new(check.Id, null, check.Text, check.Require.References, holds is not null)
            : null;
}
