using NodaTime;
using QorTrial.Application.Past;
using QorTrial.Application.Views;
using QorTrial.Application.Wording;
using QorTrial.Domain.Forms;
using QorTrial.Domain.Instruments;
using QorTrial.Domain.Protocols;
using QorTrial.Domain.Studies;
using QorTrial.Trial.Reading;

namespace QorTrial.Application.Exports.Source;

/// <summary>
/// A study at one point of its history, as far as the caller may see it. Its lists span every protocol version.
/// </summary>
internal sealed class ExportSource(
    Selection selection,
    ParticipantReader participants,
    IReadOnlyList<WordingPublished> wording,
    Instant createdAt,
    CancellationToken cancellation
)
{
    public const string Product = "QorTrial";
    public const string SyntheticNotice = "Synthetic data: no real participants.";

    public static string Release { get; } = typeof(ExportSource).Assembly.GetName().Version!.ToString(3);

    public Selection Selection => selection;

    public Study Study => selection.Scope.Study;

    public AsOf AsOf => selection.Scope.AsOf!;

    public Instant CreatedAt => createdAt;

    /// <summary>True if CSV is to start with a byte order mark.</summary>
    public bool IsForExcel { get; init; }

    public bool IsSynthetic => Study.Versions.Exists(protocol => protocol.Synthetic);

    public IEnumerable<string> Visits => selection.Forms.Select(form => form.Visit).Distinct();

    /// <summary>The definitions of each selected instrument, newest first.</summary>
    public ILookup<string, Instrument> Instruments =>
        field ??= selection
            .Forms.Select(form => form.Instrument)
            .Distinct()
            .SelectMany(id =>
                Newest(
                    protocol => protocol.Instruments.Values.Where(instrument => instrument.Id == id),
                    instrument => instrument.Digest
                )
            )
            .ToLookup(instrument => instrument.Id);

    /// <summary>The selected questionnaires, forms and logs by their ids; those of scheduled visits come first.</summary>
    public OrderedDictionary<string, ExportedForm> Forms =>
        field ??= new(
            selection
                .Forms.Select(form => form.Instrument)
                .Union(Newest(protocol => protocol.Instruments.Keys, id => id))
                .Where(id => (selection.Instrument ?? id) == id)
                .Select(id =>
                    KeyValuePair.Create(
                        id,
                        new ExportedForm(Study, protocol => protocol.Instruments.GetValueOrDefault(id))
                    )
                )
        );

    public ExportedForm Fields => field ??= new(Study, protocol => protocol.FieldForm);

    public List<Field> OldFields => Newest(protocol => protocol.Fields, known => known.Name);

    public List<MissingReason> MissingReasons =>
        field ??= Newest(protocol => protocol.MissingReasons, reason => reason.Id);

    public List<string> Milestones => Newest(protocol => protocol.Milestones, name => name);

    public List<WithdrawalReason> WithdrawalReasons =>
        field ??= Newest(protocol => protocol.WithdrawalReasons, reason => reason.Id);

    /// <summary>Each call replays the study, and gives the same.</summary>
    public IAsyncEnumerable<ExportedParticipant> ParticipantsAsync() =>
        participants
            .AllForDownloadAsync(selection, cancellation)
            .Select(found => new ExportedParticipant(found.At(AsOf.Moment), found.History, selection));

    /// <summary>The item's texts in each language that the study has loaded, English first.</summary>
    public List<ItemText> TextsOf(Instrument instrument, Item item) =>
        [
            .. WordingQueries
                .Fitting(wording, instrument)
                .OrderBy(loaded => loaded.Language.Split('-')[0] != "en")
                .Select(loaded => new ItemText(loaded.Language, loaded.Items.First(words => words.Item == item.Id))),
        ];

    private List<T> Newest<T>(Func<Protocol, IEnumerable<T>> entries, Func<T, string> key) =>
        [.. Study.Versions.Reverse().SelectMany(entries).DistinctBy(key)];
}

internal sealed record ItemText(string Language, ItemWording Words)
{
    public string? Option(decimal code) => Words.Options.FirstOrDefault(option => option.Code == code)?.Text;
}
