using QorTrial.Application.Wording;
using QorTrial.Domain.Instruments;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Schedules;

namespace QorTrial.Application.Links;

/// <summary>A form as it is put to a participant.</summary>
/// <param name="Wording">A questionnaire's. Null in the demo, where labels and codes stand in for it.</param>
public sealed record WordedForm(Instrument Instrument, WordingPublished? Wording)
{
    public IReadOnlyList<ItemWording> Items { get; } =
        Wording?.Items
        ??
        [
            .. Instrument.Items.Select(item => new ItemWording(
                item.Id,
                item.Label,
                [.. item.Codes.Select(code => new OptionWording(code, $"{code}"))]
            )),
        ];

    /// <summary>Null for a questionnaire.</summary>
    internal FormWords? Words { get; init; }

    internal WordingUsed? Used => Wording is null ? Words?.Used : new(Wording.Language, Wording.Version);
}

/// <summary>Decides in which words a form is asked, and so whether it can be asked by link at all.</summary>
public sealed class LinkWording(WordingQueries wording, bool isDemo)
{
    /// <summary>Null for a questionnaire that has no wording in that language.</summary>
    /// <param name="begun">The wording that the participant has begun with.</param>
    internal async Task<WordedForm?> OfAsync(
        Casebook casebook,
        ScheduledForm form,
        string language,
        WordingUsed? begun = null
    )
    {
        var (study, instrument) = (casebook.Study, casebook.DefinitionOf(form));
        if (instrument.IsForm)
        {
            var worded = await wording.WordsAsync(study, instrument, language, begun);
            return new(worded.Form, null) { Words = worded };
        }

        var words = (begun is null ? null : await wording.FindAsync(study.Id, instrument, begun))
            ?? await wording.FindAsync(study.Id, instrument, language);
        return words is not null || (isDemo && study.Latest.Synthetic) ? new(instrument, words) : null;
    }
}
