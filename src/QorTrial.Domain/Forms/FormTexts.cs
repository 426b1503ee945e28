using QorTrial.Domain.Instruments;
using QorTrial.Domain.Protocols;

namespace QorTrial.Domain.Forms;

internal enum TextPart
{
    Title,
    Section,
    Label,
    Help,
    Unit,
    Option,
    Check,
}

/// <summary>Where a text stands in a form.</summary>
/// <param name="Item">The id of an item or of a check. Empty for the title.</param>
/// <param name="Code">Empty unless it is an option.</param>
internal readonly record struct TextPlace(TextPart Part, string Item = "", string Code = "");

/// <summary>The texts of a form that a wording can replace.</summary>
internal static class FormTexts
{
    /// <summary>
    /// The codes under which the two answers of a boolean are worded, which are their values in logic.
    /// </summary>
    public const string Yes = "1",
        No = "0";

    /// <summary>As the definition has them, in the order of the form.</summary>
    public static OrderedDictionary<TextPlace, string> Of(Instrument form)
    {
        OrderedDictionary<TextPlace, string> texts = new() { [new(TextPart.Title)] = form.Title };
        void Add(TextPart part, string id, string? text, string code = "")
        {
            if (text is not null)
            {
                texts[new(part, id, code)] = text;
            }
        }

        foreach (var item in form.Items)
        {
            Add(TextPart.Section, item.Id, item.Section);
            Add(TextPart.Label, item.Id, item.Label);
            Add(TextPart.Help, item.Id, item.Help);
            Add(TextPart.Unit, item.Id, item.Unit);
            foreach (var option in item.Type == FieldType.Boolean ? [new(Yes, "Yes"), new(No, "No")] : item.Options)
            {
                Add(TextPart.Option, item.Id, option.Label, option.Code);
            }
        }
        foreach (var check in form.Checks)
        {
            Add(TextPart.Check, check.Id, check.Text);
        }
        return texts;
    }

    /// <summary>The same form in other words. Where there are none, it keeps its own.</summary>
    public static Instrument Reworded(this Instrument form, IReadOnlyDictionary<TextPlace, string> texts)
    {
        string? At(TextPart part, string id = "", string code = "") => texts.GetValueOrDefault(new(part, id, code));

        return Instrument.Form(
            form.Id,
            At(TextPart.Title) ?? form.Title,
            [
                .. form.Items.Select(item => new Item(item, At(TextPart.Label, item.Id) ?? item.Label)
                {
                    Section = At(TextPart.Section, item.Id) ?? item.Section,
                    Help = At(TextPart.Help, item.Id) ?? item.Help,
                    Unit = At(TextPart.Unit, item.Id) ?? item.Unit,
                    Options =
                    [
                        .. item.Options.Select(option =>
                            option with
                            {
                                Label = At(TextPart.Option, item.Id, option.Code) ?? option.Label,
                            }
                        ),
                    ],
                }),
            ],
            form.IsLog,
            form.IsForParticipants,
            [.. form.Checks.Select(check => check with { Text = At(TextPart.Check, check.Id) ?? check.Text })]
        );
    }
}
