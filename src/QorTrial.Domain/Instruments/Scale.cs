namespace QorTrial.Domain.Instruments;

/// <summary>One score of an instrument.</summary>
public sealed record Scale
{
    public required string Id { get; init; }

    public required string Label { get; init; }

    /// <summary>No form scores less, under any setting.</summary>
    public decimal Min => Formula.Round(Bounds.Low);

    /// <summary>No form scores more, under any setting.</summary>
    public decimal Max => Formula.Round(Bounds.High);

    public required Direction Better { get; init; }

    /// <summary>The ids of the items that count towards it, in the order of the form.</summary>
    public required IReadOnlyList<string> Items { get; init; }

    /// <summary>In rising order. A cut-off is the start of a band.</summary>
    public required IReadOnlyList<Band> Bands { get; init; }

    /// <summary>The least change that matters to a patient, where one is published.</summary>
    public decimal? ImportantDifference { get; init; }

    /// <summary>
    /// True if it is computed from weighted terms, so that its items need not all count in one direction.
    /// </summary>
    public bool IsComposite => Formula is Composite;

    internal Formula Formula { get; init; } = null!;

    internal Bounds Bounds { get; init; }

    /// <summary>Null if the score is below the first band.</summary>
    public Band? BandOf(decimal score) => Bands.LastOrDefault(band => band.From <= score);
}

/// <summary>Which scores are the better ones.</summary>
public enum Direction
{
    Higher,
    Lower,
    Neither,
}

/// <summary>The scores from <paramref name="From"/>, inclusive, up to the next band's start.</summary>
public sealed record Band(string Id, string Label, decimal From);
