using QorTrial.Domain.Forms;
using QorTrial.Domain.Instruments;
using QorTrial.Domain.Protocols;
using QorTrial.Web.Pages.Kit;

namespace QorTrial.Web.Pages.Items;

/// <summary>How pages write an item and its value.</summary>
internal static class ItemWords
{
    private const int LongestName = 80;

    /// <summary>A field with no label of its own has its name spelled out, and so have its options.</summary>
    public static string LabelIn(FormLogic form, Item item) =>
        IsUnlabelledField(form, item) ? Words.Field(form.Protocol, item.Id) : item.Label;

    public static string OptionIn(FormLogic form, string code, string label) =>
        form.Filling.Instrument == "" && code == label ? Words.Label(code) : label;

    public static bool IsUnlabelledField(FormLogic form, Item item) =>
        form.Filling.Instrument == "" && item.Label == item.Id;

    /// <summary>Short enough for a link or the head of a column.</summary>
    public static string Short(string label) =>
        label.Length > LongestName ? $"{string.Concat(label.EnumerateRunes().Take(LongestName - 1))}…" : label;

    /// <summary>With its unit, the labels of its options, and the name of its month.</summary>
    public static string Shown(this PageCall call, FormLogic form, Item item, FieldValue value, string site) =>
        value.Plain switch
        {
            null => call.Scope.SeesIdentifiersAt(site) ? "Erased" : "Identifying, not shown",
            { Text: { } iso } when TypedValues.IsDated(item) => TypedDates.Spell(iso),
            { Text: { } code } when item.Type == FieldType.Choice => form.Fill(OptionIn(form, code, item.Show(value))),
            { Codes: not null } => form.Fill(item.Show(value)),
            _ => item.Unit is null ? item.Show(value) : $"{item.Show(value)} {item.Unit}",
        };

    /// <summary>The value, or else the reason why it is missing; null for a plain blank.</summary>
    public static string? AnswerTo(this PageCall call, FormLogic form, Item item, string site) =>
        (form.Filling.ValueOf(item.Id), form.Filling.Missing.GetValueOrDefault(item.Id)) switch
        {
            ({ } value, _) => call.Shown(form, item, value, site),
            (_, { } reason) => $"Missing: {Reason(form.Protocol, reason)}",
            _ => null,
        };

    public static string Reason(Protocol protocol, string id) =>
        protocol.MissingReasons.FirstOrDefault(reason => reason.Id == id)?.Text ?? Words.Label(id);

    /// <summary>
    /// The items under each heading, in order. A heading stays though the item that has it is not shown, and goes if
    /// none of its items is.
    /// </summary>
    public static List<(string? Title, List<Item> Items)> Sections(IEnumerable<Item> items, Func<Item, bool> isShown)
    {
        List<(string? Title, List<Item> Items)> sections = [(null, [])];
        foreach (var item in items)
        {
            if (item.Section is not null && item.Section != sections[^1].Title)
            {
                sections.Add((item.Section, []));
            }
            if (isShown(item))
            {
                sections[^1].Items.Add(item);
            }
        }
        return sections.FindAll(section => section.Items.Count > 0);
    }
}
