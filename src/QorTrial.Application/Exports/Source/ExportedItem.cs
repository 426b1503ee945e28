using QorTrial.Domain.Forms;
using QorTrial.Domain.Instruments;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Protocols;
using QorTrial.Tables;

namespace QorTrial.Application.Exports.Source;

/// <summary>
/// An item or a field over all protocol versions. It admits what any of them admits, and reads as the newest has it.
/// Every export takes its items and values from here, which is what keeps identifying ones out of all of them.
/// </summary>
internal sealed class ExportedItem
{
    private ExportedItem(List<(int Version, Item Item)> versions)
    {
        Versions = versions;
        var types = Definitions.Select(item => item.Type).Where(type => type != FieldType.Choices).Distinct().ToList();
        Type = types switch
        {
            [] => FieldType.Choices,
            [var only] => only,
            _ when types.TrueForAll(type => type is FieldType.Integer or FieldType.Number) => FieldType.Number,
            _ => types.Contains(FieldType.Note) ? FieldType.Note : FieldType.Text,
        };
        Options = Type == FieldType.Choice ? OptionsOf(FieldType.Choice) : [];
        Boxes = OptionsOf(FieldType.Choices);
    }

    /// <summary>Newest first.</summary>
    public IReadOnlyList<(int Version, Item Item)> Versions { get; }

    /// <summary>Newest first.</summary>
    public IEnumerable<Item> Definitions => Versions.Select(version => version.Item);

    public Item Newest => Versions[0].Item;

    public string Id => Newest.Id;

    /// <summary>It is <c>choices</c> only if every version has it so.</summary>
    public FieldType Type { get; }

    public bool IsPartial => Type == FieldType.Date && Definitions.Any(item => item.IsPartial);

    /// <summary>True for a calculated number.</summary>
    public bool IsScore => Definitions.Any(item => item.IsScore);

    public string? Unit => Type is FieldType.Integer or FieldType.Number ? Newest.Unit : null;

    /// <summary>Those of a single choice.</summary>
    public IReadOnlyList<Option> Options { get; }

    /// <summary>The options of a <c>choices</c> item.</summary>
    public IReadOnlyList<Option> Boxes { get; }

    /// <summary>What holds the reason why it is blank.</summary>
    public string ReasonName => $"{Id}_missing";

    private ILookup<string, Option> BoxesByName => field ??= Boxes.ToLookup(box => MissingCodes.BoxName(Id, box.Code));

    /// <summary>
    /// The items that have a value and are not identifying: those of the newest version, and then the dropped ones.
    /// </summary>
    /// <param name="definitions">Of one form, newest first.</param>
    public static List<ExportedItem> In(IEnumerable<(int Version, Instrument Form)> definitions) =>
        [
            .. definitions
                .SelectMany(at => at.Form.Items, (at, item) => (at.Version, Item: item))
                .Where(at => at.Item.Type != FieldType.Display)
                .GroupBy(at => at.Item.Id)
                .Where(versions => !versions.First().Item.IsIdentifying)
                .Select(versions => new ExportedItem([.. versions])),
        ];

    /// <summary>Null for a blank, and for a value that was entered while the item was still identifying.</summary>
    public FieldValue? ValueIn(Submission form) => form.ValueOf(Id) is { Digest: null } value ? value : null;

    /// <summary>
    /// As REDCap names it: the box -1 of <c>aids</c> is <c>aids____1</c>. Boxes that it would name alike, such as 1.5
    /// and 1-5, keep their codes as they are.
    /// </summary>
    public string NameOf(Option box) =>
        MissingCodes.BoxName(Id, box.Code) is var name && BoxesByName[name].Count() == 1
            ? name
            : MissingCodes.BoxName(Id, "") + box.Code;

    private List<Option> OptionsOf(FieldType type) =>
        [
            .. Definitions
                .Where(item => item.Type == type)
                .SelectMany(item => item.Options)
                .DistinctBy(option => option.Code),
        ];
}
