using System.Collections.Immutable;
using QorTrial.Domain.Protocols;

namespace QorTrial.Domain.Allocation;

/// <summary>The rows of one stratum in a statistician's list, in the order in which they are used.</summary>
internal sealed record ListedStratum(IReadOnlyDictionary<string, string> Strata, IReadOnlyList<string> Arms);

/// <summary>
/// Gives each person the next unused row of their stratum. Rows of an arm that is not open to them are passed over,
/// and then count as used.
/// </summary>
internal sealed record AllocationList : Method
{
    /// <summary>A stratum with so few rows left is low.</summary>
    public const int FirstWarning = 10;

    private readonly Dictionary<string, ListedStratum> strata;

    /// <param name="earlier">The list that this one replaces. Each stratum goes on where it stood there.</param>
    public AllocationList(IReadOnlyList<ListedStratum> listed, AllocationList? earlier)
    {
        strata = listed.ToDictionary(stratum => Entrant.KeyOf(stratum.Strata));
        Used = UsedAtUpload = earlier?.Used ?? [];
    }

    public override AllocationMethod Kind => AllocationMethod.List;

    private ImmutableDictionary<string, int> Used { get; init; }

    private ImmutableDictionary<string, int> UsedAtUpload { get; }

    public int UsedIn(ListedStratum stratum) => Used.GetValueOrDefault(Entrant.KeyOf(stratum.Strata));

    public override (string Arm, Method After)? Draw(Entrant entrant, int number) =>
        RowsFor(entrant).Take(1).ToList() is [var (arm, row)]
            ? (arm, this with { Used = Used.SetItem(Entrant.KeyOf(entrant.Strata), row + 1) })
            : null;

    /// <summary>
    /// How many rows this person's allocation leaves in their stratum, if that calls for a warning: at ten, three and
    /// none, and at the first use of a stratum that was uploaded with fewer.
    /// </summary>
    public int? WarningAfter(Entrant entrant)
    {
        var (left, key) = (RowsFor(entrant).Take(FirstWarning + 2).Count() - 1, Entrant.KeyOf(entrant.Strata));
        var isFirstUse = Used.GetValueOrDefault(key) == UsedAtUpload.GetValueOrDefault(key);
        return left is FirstWarning or 3 or 0 || (isFirstUse && left < FirstWarning) ? left : null;
    }

    /// <summary>The strata whose used rows another list would change or lack.</summary>
    public IEnumerable<ListedStratum> UsedRowsChangedBy(AllocationList next) =>
        strata
            .Where(old =>
                !old
                    .Value.Arms.Take(UsedIn(old.Value))
                    .SequenceEqual(next.strata.GetValueOrDefault(old.Key)?.Arms.Take(UsedIn(old.Value)) ?? [])
            )
            .Select(old => old.Value);

    private IEnumerable<(string Arm, int Row)> RowsFor(Entrant entrant)
    {
        var key = Entrant.KeyOf(entrant.Strata);
        var arms = strata.GetValueOrDefault(key)?.Arms ?? [];
        for (var row = Used.GetValueOrDefault(key); row < arms.Count; row++)
        {
            if (entrant.Arms.Any(share => share.Arm == arms[row]))
            {
                yield return (arms[row], row);
            }
        }
    }
}
