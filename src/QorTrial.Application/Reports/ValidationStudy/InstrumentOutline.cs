using QorTrial.Domain.Instruments;

namespace QorTrial.Application.Reports.ValidationStudy;

public enum ScaleRole
{
    /// <summary>A total, a composite, or the only scale.</summary>
    Summary,

    /// <summary>A part of the instrument that lies within no larger part.</summary>
    Dimension,
    Subdimension,
}

public sealed record ScaleOutline(
    string Id,
    string Label,
    ScaleRole Role,
    decimal Min,
    decimal Max,
    Direction Better,
    IReadOnlyList<string> Items
)
{
    /// <summary>How many decimals its means deserve in print.</summary>
    public int Decimals() =>
        Max - Min > 10 ? 1
        : Max - Min > 1 ? 2
        : 3;
}

public sealed record ItemOutline(string Id, string Label);

/// <summary>An instrument as an analysis sees it.</summary>
/// <param name="Items">Those that count towards a scale.</param>
public sealed record InstrumentOutline(
    string Id,
    string Title,
    IReadOnlyList<ScaleOutline> Scales,
    IReadOnlyList<ItemOutline> Items
)
{
    public static InstrumentOutline Of(Instrument instrument)
    {
        var scored = instrument.Scales.SelectMany(scale => scale.Items).ToHashSet();
        var parts = instrument.Scales.Where(scale => !scale.IsComposite && scale.Items.Count < scored.Count).ToList();
        ScaleRole RoleOf(Scale scale) =>
            !parts.Contains(scale) ? ScaleRole.Summary
            : parts.Exists(part => part.Items.Count > scale.Items.Count && scale.Items.All(part.Items.Contains))
                ? ScaleRole.Subdimension
            : ScaleRole.Dimension;

        return new(
            instrument.Id,
            instrument.Title,
            [
                .. instrument.Scales.Select(scale => new ScaleOutline(
                    scale.Id,
                    scale.Label,
                    RoleOf(scale),
                    scale.Min,
                    scale.Max,
                    scale.Better,
                    scale.Items
                )),
            ],
            [
                .. instrument
                    .Items.Where(item => scored.Contains(item.Id))
                    .Select(item => new ItemOutline(item.Id, item.Label)),
            ]
        );
    }

    /// <summary>
    /// The scales that stand for the instrument where there is no room for all: its summaries, if it has any.
    /// </summary>
    public IEnumerable<ScaleOutline> MainScales() =>
        Scales.Any(scale => scale.Role == ScaleRole.Summary)
            ? Scales.Where(scale => scale.Role == ScaleRole.Summary)
            : Scales;

    public string LabelOf(string scale) => Scales.First(known => known.Id == scale).Label;
}
