using System.Globalization;
using QorTrial.Application.Studies;
using QorTrial.Domain.Forms;

namespace QorTrial.Domain.Protocols;

/// <summary>
/// One entry of a protocol's <c>strata</c>: the site, or a field. A participant has one level of each, and those levels
/// together are their stratum.
/// </summary>
/// <param name="Cuts">In rising order. They part a number into bands; a cut belongs to the band above it.</param>
internal sealed record Factor(string Name, IReadOnlyList<decimal> Cuts)
{
    public const string Site = "site";

    /// <summary>Each level as it is stored, and as people read it.</summary>
    public List<Option> LevelsIn(Protocol protocol) =>
        Name == Site ? [.. protocol.Sites.Select(site => new Option(site.Id, site.Name))]
        : Cuts.Count > 0
            ? [.. Enumerable.Range(0, Cuts.Count + 1).Select(band => new Option(CodeOf(band), LabelOf(band)))]
        : protocol.FindField(Name) is { Type: FieldType.Choice } field ? [.. field.Item.Options]
        : [new("true", "Yes"), new("false", "No")];

    public string LabelIn(Protocol protocol) => Name == Site ? "Site" : ProtocolWords.Field(protocol, Name);

    /// <summary>A level that the protocol no longer has stands for itself.</summary>
    public string LabelIn(Protocol protocol, string level) =>
        LevelsIn(protocol).Find(known => known.Code == level)?.Label ?? level;

    /// <summary>Null if the field is blank.</summary>
    public string? LevelOf(string site, IReadOnlyDictionary<string, FieldValue> fields) =>
        Name == Site
            ? site
            : fields.GetValueOrDefault(Name) switch
            {
                { Number: { } number } => BandOf(number),
                { Flag: { } flag } => flag ? "true" : "false",
                var other => other?.Text,
            };

    public string BandOf(decimal number) => CodeOf(Cuts.Count(cut => cut <= number));

    private string CodeOf(int band) =>
        band == 0 ? $"<{Cut(0)}"
        : band == Cuts.Count ? $">={Cut(band - 1)}"
        : $"{Cut(band - 1)} to <{Cut(band)}";

    private string LabelOf(int band) =>
        band == 0 ? $"Under {Cut(0)}"
        : band == Cuts.Count ? $"{Cut(band - 1)} or more"
        : $"{Cut(band - 1)} to under {Cut(band)}";

    private string Cut(int index) => Cuts[index].ToString(CultureInfo.InvariantCulture);
}
