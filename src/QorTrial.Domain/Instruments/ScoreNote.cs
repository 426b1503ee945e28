namespace QorTrial.Domain.Instruments;

/// <summary>Says why a score is null, or that it was computed with blanks.</summary>
internal static class ScoreNote
{
    /// <param name="members">The positions of the scale's items.</param>
    public static string? For(
        Instrument instrument,
        int scale,
        int[] members,
        ReadOnlySpan<decimal?> form,
        ReadOnlySpan<decimal?> scores
    )
    {
        var blanks = 0;
        foreach (var member in members)
        {
            blanks += form[member] is null ? 1 : 0;
        }

        return blanks == 0 && scores[scale] is not null
            ? null
            : Explain(instrument, scale, members, blanks, [.. form], [.. scores]);
    }

    private static string Explain(
        Instrument instrument,
        int scale,
        int[] members,
        int blanks,
        decimal?[] form,
        decimal?[] scores
    )
    {
        bool HasValue(int item) => form[item] is { } answer && instrument.Items[item].ValueOf(answer, form) is not null;
        var applicable = blanks + members.Count(HasValue);
        var count = $"{blanks} of {applicable} {(applicable < members.Length ? "applicable " : "")}items";

        return (instrument.Scales[scale].Formula, scores[scale]) switch
        {
            (Composite composite, null) => "Not scored: it needs "
                + string.Join(
                    ", ",
                    composite
                        .Terms.Where(term => term.IsItem ? !HasValue(term.Position) : scores[term.Position] is null)
                        .Select(term =>
                            term.IsItem ? instrument.Items[term.Position].Id : instrument.Scales[term.Position].Id
                        )
                )
                + ".",
            (_, null) when applicable == 0 => "Not scored: no item is applicable.",
            (_, null) when blanks == applicable =>
                $"Not scored: every {(applicable < members.Length ? "applicable " : "")}item is blank.",
            (Aggregate aggregate, null) =>
                $"Not scored: {count} blank, with {Limit(aggregate.Blanks.MostBlanks(applicable))} allowed.",
            (Aggregate { IsMean: true }, _) => $"Computed with {count} blank, from the mean of the others.",
            (Aggregate { Blanks.Then: Completion.Prorate }, _) =>
                $"Computed with {count} blank, prorated from the others.",
            (Aggregate, _) => $"Computed with {count} blank, from the sum of the others.",
            _ => $"Computed with {count} blank.",
        };
    }

    private static string Limit(int most) => most == 0 ? "none" : $"at most {most}";
}
