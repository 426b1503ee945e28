using QorTrial.Domain.Definitions;

namespace QorTrial.Domain.Instruments;

/// <summary>How a scale is computed. Results are unrounded.</summary>
internal abstract record Formula
{
    /// <summary>
    /// The one rounding of a score. Decimals carry 28 digits and no score has more than ten before the point,
    /// so a score whose true value has at most 15 places comes out exact.
    /// </summary>
    public static decimal Round(decimal score) =>
        Decimals.Trim(decimal.Round(score, 15, MidpointRounding.AwayFromZero));
}

/// <summary>The sum or the mean of some items' values.</summary>
/// <param name="Members">Positions in the form, rising.</param>
/// <param name="Setting">The setting that chooses <paramref name="Blanks"/>, if one does.</param>
internal sealed record Aggregate(bool IsMean, int[] Members, BlankRule Blanks, string? Setting, Rescaling? Rescaling)
    : Formula
{
    /// <param name="values">Null where the answer is blank or "not applicable".</param>
    public decimal? Compute(Item[] items, ReadOnlySpan<decimal?> answers, ReadOnlySpan<decimal?> values)
    {
        var (sum, counted, blanks) = (0m, 0, 0);
        foreach (var member in Members)
        {
            if (values[member] is { } value)
            {
                sum += value;
                counted++;
            }
            else if (answers[member] is null)
            {
                blanks++;
            }
        }

        if (counted == 0 || (blanks > 0 && blanks > Blanks.MostBlanks(counted + blanks)))
        {
            return null;
        }

        var raw =
            IsMean ? sum / counted
            : counted < Members.Length && Blanks.Then == Completion.Prorate ? Prorate(sum, items, values)
            : sum;
        return Rescaling?.Apply(raw) ?? raw;
    }

    /// <summary>The least and greatest result under <see cref="Blanks"/>.</summary>
    public Bounds BoundsOf(Item[] items)
    {
        var members = Array.ConvertAll(Members, member => items[member]);
        var blanks = Blanks.MostBlanks(members.Length);
        var raw = new Bounds(
            Least(members, blanks, item => item.Bounds.Low),
            -Least(members, blanks, item => -item.Bounds.High)
        );
        return Rescaling is null ? raw : Bounds.Between(Rescaling.Apply(raw.Low), Rescaling.Apply(raw.High));
    }

    private decimal Least(Item[] members, int blanks, Func<Item, decimal> low)
    {
        if (!IsMean && Blanks.Then == Completion.Prorate)
        {
            return members.Sum(low);
        }

        // Leave out the items that raise the result most, one by one, for as long as the rules allow it.
        var (sum, counted) = (members.Sum(low), members.Length);
        var least = IsMean ? sum / counted : sum;
        foreach (var item in members.OrderByDescending(low))
        {
            if (counted > 1 && (item.CanBeInapplicable || blanks-- > 0))
            {
                (sum, counted) = (sum - low(item), counted - 1);
                least = Math.Min(least, IsMean ? sum / counted : sum);
            }
        }

        return least;
    }

    // With equal ranges this is the mean times the number of items. With unequal ones it still cannot leave the scale's
    // range.
    private decimal Prorate(decimal sum, Item[] items, ReadOnlySpan<decimal?> values)
    {
        var (low, span, answeredLow, answeredSpan) = (0m, 0m, 0m, 0m);
        foreach (var member in Members)
        {
            var bounds = items[member].Bounds;
            low += bounds.Low;
            span += bounds.High - bounds.Low;
            if (values[member] is not null)
            {
                answeredLow += bounds.Low;
                answeredSpan += bounds.High - bounds.Low;
            }
        }

        return low + ((sum - answeredLow) * span / answeredSpan);
    }
}

/// <summary>
/// The straight line that takes <paramref name="FromStart"/> to <paramref name="ToStart"/>, and likewise the ends.
/// </summary>
internal sealed record Rescaling(decimal FromStart, decimal FromEnd, decimal ToStart, decimal ToEnd)
{
    public decimal Apply(decimal raw) => ToStart + ((raw - FromStart) * (ToEnd - ToStart) / (FromEnd - FromStart));
}

/// <summary>constant + factor × Σ weight × (term − mean) / SD; null if any term is.</summary>
internal sealed record Composite(decimal Constant, decimal Factor, Term[] Terms) : Formula
{
    public decimal? Compute(ReadOnlySpan<decimal?> values, ReadOnlySpan<decimal?> scores)
    {
        var sum = 0m;
        foreach (var term in Terms)
        {
            if ((term.IsItem ? values : scores)[term.Position] is not { } value)
            {
                return null;
            }

            sum += term.Weigh(value);
        }

        return Constant + (Factor * sum);
    }

    public Bounds BoundsOf(Func<Term, Bounds> boundsOf)
    {
        var parts = Array.ConvertAll(Terms, term =>
            Bounds.Between(term.Weigh(boundsOf(term).Low), term.Weigh(boundsOf(term).High))
        );
        return Bounds.Between(
            Constant + (Factor * parts.Sum(part => part.Low)),
            Constant + (Factor * parts.Sum(part => part.High))
        );
    }
}

/// <param name="Position">
/// Among the instrument's items, or else among its scales; such a scale is never a composite.
/// </param>
internal sealed record Term(bool IsItem, int Position, decimal Weight, decimal Mean, decimal Sd)
{
    public decimal Weigh(decimal value) => Weight * (value - Mean) / Sd;
}
