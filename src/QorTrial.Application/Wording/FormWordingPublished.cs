using QorTrial.Domain.Events;
using QorTrial.Domain.Forms;
using QorTrial.Domain.Instruments;
using QorTrial.Domain.Studies;

namespace QorTrial.Application.Wording;

/// <summary>One version of a form's wording in one language. It may leave any text of the form as it is.</summary>
/// <param name="ProtocolVersion">The version whose texts it translates.</param>
[StoredAs("form_wording_published")]
internal sealed record FormWordingPublished(
    string Instrument,
    string Language,
    int Version,
    int ProtocolVersion,
    IReadOnlyList<WordedText> Texts
) : IWordingVersion
{
    Sentence IStoredEvent.Describe(Terms terms) =>
        new($"Version {Version} of the {terms.Instrument(Instrument)} wording in {Language} was published.");

    /// <summary>
    /// Its texts that hold for this definition. One whose original differs there is left out, since it might ask
    /// something else than the protocol does.
    /// </summary>
    public Dictionary<TextPlace, string> TextsFor(Study study, Instrument form)
    {
        var (translated, present) = (OriginalsIn(study), FormTexts.Of(form));
        return Texts
            .Select(text => KeyValuePair.Create(text.Place(), text.Text))
            .Where(text => present.TryGetValue(text.Key, out var now) && translated[text.Key] == now)
            .ToDictionary();
    }

    /// <summary>False if the definition has a text that the translated one did not have.</summary>
    public bool Fits(Study study, Instrument form) =>
        form.IsForm && !FormTexts.Of(form).Except(OriginalsIn(study)).Any();

    private OrderedDictionary<TextPlace, string> OriginalsIn(Study study) =>
        FormTexts.Of(study.Version(ProtocolVersion).Instruments[Instrument]);
}

/// <param name="Item">The id of an item or of a check. Null for the title.</param>
/// <param name="Code">Null unless it is an option.</param>
internal sealed record WordedText(TextPart Part, string? Item, string? Code, string Text)
{
    public static WordedText Of(TextPlace place, string text) =>
        new(place.Part, place.Item == "" ? null : place.Item, place.Code == "" ? null : place.Code, text);

    public TextPlace Place() => new(Part, Item ?? "", Code ?? "");
}
