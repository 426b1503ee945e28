using System.Collections.Immutable;

namespace QorTrial.Domain.Protocols;

/// <summary>One of the treatments that a trial compares.</summary>
/// <param name="Ratio">Its share of the allocations, against the other arms' ratios.</param>
/// <param name="Closed">It gets nobody new. Those who are in it stay.</param>
internal sealed record Arm(string Id, string Label, int Ratio, bool Control, bool Closed);

internal enum AllocationMethod
{
    Blocks,
    Minimisation,
    List,

    /// <summary>Another system allocates, and its result is recorded here.</summary>
    External,
}

internal enum Blinding
{
    Open,
    Double,
}

/// <summary>
/// What a protocol says of randomisation. Whatever would let a site foresee an arm, such as the block sizes, is no part
/// of it: see <see cref="Allocation.DesignSet"/>.
/// </summary>
internal sealed record RandomisationPlan(AllocationMethod Method, IReadOnlyList<Factor> Strata, Blinding Blinding)
{
    /// <summary>
    /// Each combination of levels that a newcomer can have. There may be very many, so take only some.
    /// </summary>
    public IEnumerable<IReadOnlyDictionary<string, string>> AllStrataIn(Protocol protocol) =>
        Strata.Aggregate(Enumerable.Repeat(ImmutableDictionary<string, string>.Empty, 1), (strata, factor) =>
        {
            var levels = factor.LevelsIn(protocol).FindAll(level => !level.Retired);
            return strata.SelectMany(_ => levels, (stratum, level) => stratum.Add(factor.Name, level.Code));
        });

    /// <summary>The order of the strata plays no part in a draw.</summary>
    public bool IsSameAs(RandomisationPlan? other) =>
        other is not null
        && (Method, Blinding) == (other.Method, other.Blinding)
        && Strata.Count == other.Strata.Count
        && Strata.All(own =>
            other.Strata.Any(theirs => own.Name == theirs.Name && own.Cuts.SequenceEqual(theirs.Cuts))
        );
}
