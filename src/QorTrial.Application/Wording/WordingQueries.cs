using Marten;
using QorTrial.Application.Access;
using QorTrial.Application.Storage;
using QorTrial.Domain;
using QorTrial.Domain.Instruments;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Studies;
using QorTrial.Trial.Studies;

namespace QorTrial.Application.Wording;

/// <param name="Fits">False if an amendment has since changed the instrument's items or codes.</param>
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
        Fitting(await HistoryAsync(study), instrument);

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
                        && wording.ToWording().Fits(instrument)
                )),
        ]);

    /// <param name="version">The latest by default.</param>
    public async Task<Outcome<WordingPublished>> GetAsync(
        StudyScope scope,
        string instrument,
        string language,
        int? version
    )
    {
        var (history, tag) = (await HistoryAsync(scope.StudyId), LanguageTag.Parse(language));
        return tag.Refusal
            ?? history.FindLast(wording =>
                wording.Instrument == instrument
                && wording.Language == tag.Value
                && (version ?? wording.Version) == wording.Version
            )
            ?? (Outcome<WordingPublished>)
                Refusal.NotFound(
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
        (await HistoryAsync(study)).Find(wording =>
            (wording.Instrument, wording.Language, wording.Version) == (instrument.Id, used.Language, used.Version)
            && wording.ToWording().Fits(instrument)
        );

    internal static string StreamOf(string study) => $"{Streams.OfStudy(study)}/{StreamName}";

    /// <summary>As the newest protocol version that uses it defines it.</summary>
    internal static Outcome<Instrument> InstrumentOf(Study study, string id) =>
        study.Versions.FindLast(protocol => protocol.Instruments.ContainsKey(id))?.Instruments[id]
        ?? (Outcome<Instrument>)
            Refusal.NotFound(
                "instrument",
                $"{study.Id} has no instrument {Quote.Of(id)}. It has: "
                    + $"{string.Join(", ", study.Latest.Instruments.Keys)}."
            );

    private async Task<List<WordingPublished>> HistoryAsync(string study) =>
        await cache.GetAsync<List<WordingPublished>>(StreamOf(study), async () =>
        {
            await using var session = store.QuerySession();
            return
            [
                .. (await session.Events.FetchStreamAsync(StreamOf(study)))
                    .Select(stored => stored.Data)
                    .OfType<WordingPublished>(),
            ];
        }) ?? [];
}
