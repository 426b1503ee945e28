using System.Collections.ObjectModel;
using Marten;
using QorTrial.Application.Access;
using QorTrial.Application.Storage;
using QorTrial.Domain;
using QorTrial.Domain.Forms;
using QorTrial.Domain.Instruments;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Studies;
using QorTrial.Trial.Studies;

namespace QorTrial.Application.Wording;

/// <param name="Fits">
/// False if an amendment has since changed a questionnaire's items or codes, or added or changed a text of a form.
/// </param>
public sealed record WordingSummary(string Instrument, string Language, int Version, bool Fits);

public sealed record WordingList(IReadOnlyList<WordingSummary> Items);

/// <summary>
/// A study's wording, kept in memory. It holds no participant's data, so the ways in for forms and imports need no
/// scope.
/// </summary>
public sealed class WordingQueries(IDocumentStore store, ClusterCache cache)
{
    internal const string StreamName = "wording";

    /// <summary>
    /// What a form shows: the newest version that fits this definition, in that language or else a broader one (ko for
    /// ko-KR). Null if there is none.
    /// </summary>
    public async Task<WordingPublished?> FindAsync(string study, Instrument instrument, string language)
    {
        var fitting = await InEveryLanguageAsync(study, instrument);
        return LanguageTag
            .AndBroader(language)
            .Select(tag => fitting.FirstOrDefault(wording => wording.Language == tag))
            .FirstOrDefault(found => found is not null);
    }

    /// <summary>For each language, the newest version that fits this definition.</summary>
    public async Task<IReadOnlyList<WordingPublished>> InEveryLanguageAsync(string study, Instrument instrument) =>
        Fitting((await HistoryAsync(study)).OfType<WordingPublished>(), instrument);

    /// <summary>
    /// A form in that language, or else a broader one, with the protocol's words wherever there are no others. A
    /// questionnaire comes back as it is.
    /// </summary>
    /// <param name="form">As one of the study's versions defines it.</param>
    /// <param name="begun">A version to keep to, although there may be a newer one.</param>
    internal async Task<FormWords> WordsAsync(Study study, Instrument form, string? language, WordingUsed? begun = null)
    {
        var loaded = (await HistoryAsync(study.Id))
            .OfType<FormWordingPublished>()
            .Where(wording => form.IsForm && wording.Instrument == form.Id)
            .ToLookup(wording => wording.Language);
        if (LanguageTag.AndBroader(begun?.Language ?? language ?? "").FirstOrDefault(loaded.Contains) is not { } tag)
        {
            return new(form, null, ReadOnlyDictionary<TextPlace, string>.Empty);
        }

        // A site that has not adopted an amendment yet keeps the wording that was made for its own version.
        var (versions, own) = (loaded[tag].ToList(), VersionOf(study, form));
        var chosen = versions.Find(wording => wording.Version == begun?.Version)
            ?? versions.FindLast(wording => wording.ProtocolVersion <= own || wording.Fits(study, form))
            ?? versions[^1];
        var texts = chosen.TextsFor(study, form);
        return new(form.Reworded(texts), new(chosen.Language, chosen.Version), texts);
    }

    /// <summary>The latest version of each, by instrument and language.</summary>
    public async Task<Outcome<WordingList>> ListAsync(StudyScope scope) =>
        new WordingList([
            .. (await HistoryAsync(scope.StudyId))
                .GroupBy(wording => (wording.Instrument, wording.Language), (_, versions) => versions.Last())
                .OrderBy(wording => $"{wording.Instrument} {wording.Language}", StringComparer.Ordinal)
                .Select(wording => new WordingSummary(
                    wording.Instrument,
                    wording.Language,
                    wording.Version,
                    InstrumentOf(scope.Study, wording.Instrument).Value is { } instrument
                        && wording switch
                        {
                            FormWordingPublished ofForm => ofForm.Fits(scope.Study, instrument),
                            _ => ((WordingPublished)wording).ToWording().Fits(instrument),
                        }
                )),
        ]);

    /// <summary>A form in each language that has a wording of it.</summary>
    internal async Task<List<FormWords>> WordsInEveryLanguageAsync(Study study, Instrument form)
    {
        List<FormWords> found = [];
        var loaded = (await HistoryAsync(study.Id))
            .OfType<FormWordingPublished>()
            .Where(wording => wording.Instrument == form.Id);
        foreach (var language in loaded.Select(wording => wording.Language).Distinct())
        {
            found.Add(await WordsAsync(study, form, language));
        }

        return found;
    }

    /// <summary>Of a questionnaire.</summary>
    /// <param name="version">The latest by default.</param>
    public Task<Outcome<WordingPublished>> GetAsync(
        StudyScope scope,
        string instrument,
        string language,
        int? version
    ) => GetAsync<WordingPublished>(scope, instrument, language, version);

    /// <param name="version">The latest by default.</param>
    internal async Task<Outcome<T>> GetAsync<T>(StudyScope scope, string instrument, string language, int? version)
        where T : class, IWordingVersion
    {
        var (history, tag) = ((await HistoryAsync(scope.StudyId)).OfType<T>(), LanguageTag.Parse(language));
        var found = history.LastOrDefault(wording =>
            wording.Instrument == instrument
            && wording.Language == tag.Value
            && (version ?? wording.Version) == wording.Version
        );
        return found is not null
            ? (Outcome<T>)found
            : tag.Refusal
                ?? Refusal.NotFound(
                    "wording",
                    $"{Quote.Of(instrument)} has no wording in {tag.Value}{(version is null ? "" : $" of version {version}")}."
                );
    }

    internal static List<WordingPublished> Fitting(IEnumerable<WordingPublished> history, Instrument instrument) =>
        [
            .. history
                .Where(wording => wording.Instrument == instrument.Id && wording.ToWording().Fits(instrument))
                .GroupBy(wording => wording.Language, (_, versions) => versions.Last()),
        ];

    /// <summary>That very version, or null if it does not fit this definition.</summary>
    internal async Task<WordingPublished?> FindAsync(string study, Instrument instrument, WordingUsed used) =>
        (await HistoryAsync(study))
            .OfType<WordingPublished>()
            .FirstOrDefault(wording =>
                (wording.Instrument, wording.Language, wording.Version) == (instrument.Id, used.Language, used.Version)
                && wording.ToWording().Fits(instrument)
            );

    internal static string StreamOf(string study) => $"{Streams.OfStudy(study)}/{StreamName}";

    /// <summary>As the newest protocol version that uses it defines it.</summary>
    internal static Outcome<Instrument> InstrumentOf(Study study, string id) =>
        study.Definition(id)
        ?? (Outcome<Instrument>)
            Refusal.NotFound(
                "instrument",
                $"{study.Id} has no instrument {Quote.Of(id)}. It has: "
                    + $"{string.Join(", ", study.Latest.Instruments.Keys)}."
            );

    /// <summary>The protocol version that this definition is part of.</summary>
    internal static int VersionOf(Study study, Instrument form) =>
        study.Versions.FindLastIndex(protocol => protocol.Instruments.GetValueOrDefault(form.Id) == form) + 1;

    private async Task<List<IWordingVersion>> HistoryAsync(string study) =>
        await cache.GetAsync<List<IWordingVersion>>(StreamOf(study), async () =>
        {
            await using var session = store.QuerySession();
            return
            [
                .. (await session.Events.FetchStreamAsync(StreamOf(study)))
                    .Select(stored => stored.Data)
                    .OfType<IWordingVersion>(),
            ];
        }) ?? [];
}
