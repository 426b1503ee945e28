using QorTrial.Domain.Forms;
using QorTrial.Domain.Instruments;
using QorTrial.Domain.Participants;

namespace QorTrial.Application.Wording;

/// <summary>A form as a reader of one language is shown it.</summary>
/// <param name="Form">The definition, with the wording's texts in the place of the protocol's where it has any.</param>
/// <param name="Used">Null if there is no wording, so that every text is the protocol's.</param>
/// <param name="Texts">Those that the wording has replaced.</param>
internal sealed record FormWords(Instrument Form, WordingUsed? Used, IReadOnlyDictionary<TextPlace, string> Texts)
{
    /// <summary>The wording's own yes or no for a boolean, if it has one.</summary>
    public string? AnswerOf(Item item, bool flag) =>
        Texts.GetValueOrDefault(new(TextPart.Option, item.Id, flag ? FormTexts.Yes : FormTexts.No));
}
