using QorTrial.Domain.Definitions;

namespace QorTrial.Domain.Instruments;

public enum AnswerState
{
    Answered,
    Blank,
    NotApplicable,
}

/// <param name="Value">What the answer counts for.</param>
/// <param name="Rule">Given where another item's answer chose the value.</param>
public sealed record ItemExplanation(
    string Item,
    string Label,
    AnswerState State,
    decimal? Code,
    decimal? Value,
    string? Rule
);

/// <param name="Rule">How the scale is computed, with this form's numbers.</param>
/// <param name="Blank">The scale's items that have no answer.</param>
/// <param name="Note">Why the score is null, or what was done about blanks.</param>
public sealed record ScaleExplanation(
    string Scale,
    string Label,
    decimal? Score,
    string? Band,
    string Rule,
    IReadOnlyList<string> Items,
    IReadOnlyList<string> Blank,
    string? Note
);

/// <summary>Every step from one form's answers to its scores.</summary>
/// <param name="Definition">The instrument's <see cref="Instruments.Instrument.Digest"/>.</param>
public sealed record ScoreExplanation(
    string Instrument,
    string Definition,
    IReadOnlyDictionary<string, string> Settings,
    IReadOnlyList<ItemExplanation> Items,
    IReadOnlyList<ScaleExplanation> Scales
)
{
    /// <inheritdoc cref="Instrument.Score(IReadOnlyDictionary{string, decimal})"/>
    public static ScoreExplanation Of(Instrument instrument, IReadOnlyDictionary<string, decimal> answers)
    {
        var sheet = instrument.Score(answers);
        decimal?[] form =
        [
            .. instrument.Items.Select(item => answers.TryGetValue(item.Id, out var answer) ? answer : (decimal?)null),
        ];
        List<ItemExplanation> items =
        [
            .. instrument.Items.Select((item, position) => Explain(instrument, item, form[position], form)),
        ];
        return new(
            instrument.Id,
            instrument.Digest,
            instrument.Settings.ToDictionary(setting => setting.Name, setting => setting.Value),
            items,
            [
                .. instrument.Scales.Select(scale => new ScaleExplanation(
                    scale.Id,
                    scale.Label,
                    sheet.Scores[scale.Id],
                    sheet.Scores[scale.Id] is { } score ? scale.BandOf(score)?.Label : null,
                    scale.Formula is Aggregate aggregate
                        ? RuleOf(aggregate, items)
                        : RuleOf((Composite)scale.Formula, instrument),
                    scale.Items,
                    [.. scale.Items.Where(id => !answers.ContainsKey(id))],
                    sheet.Notes.GetValueOrDefault(scale.Id)
                )),
            ]
        );
    }

    private static ItemExplanation Explain(Instrument instrument, Item item, decimal? answer, decimal?[] form)
    {
        if (answer is not { } code)
        {
            return new(item.Id, item.Label, AnswerState.Blank, null, null, null);
        }

        var value = item.ValueOf(code, form);
        var rule = item.DependencyIn(form) is { Item: var other }
            ? $"Valued by the table for when {instrument.Items[other].Id} "
                + $"is {(form[other] is { } given ? $"{given}" : "blank")}."
            : null;
        return new(
            item.Id,
            item.Label,
            value is null ? AnswerState.NotApplicable : AnswerState.Answered,
            code,
            value,
            rule
        );
    }

    private static string RuleOf(Aggregate aggregate, List<ItemExplanation> items)
    {
        List<decimal> values = [.. aggregate.Members.Select(member => items[member].Value).OfType<decimal>()];
        var (sum, blanks) = (Decimals.Trim(values.Sum()), aggregate.Blanks);
        var rule =
            aggregate.IsMean ? $"Mean of the values: {sum} / {values.Count}"
            : values.Count == aggregate.Members.Length ? $"Sum of the values: {sum}"
            : $"Sum of {values.Count} of {aggregate.Members.Length} values: "
                + $"{sum}{(blanks.Then == Completion.Prorate && values.Count > 0 && blanks.Allow > 0 ? ", prorated to the whole scale" : "")}";
        var rescaled = aggregate.Rescaling is { } line
            ? $", rescaled from {line.FromStart}–{line.FromEnd} to {line.ToStart}–{line.ToEnd}"
            : "";
        var allowed =
            blanks.Allow == 0 ? "none"
            : blanks.IsPercentage ? $"{blanks.Allow}%"
            : $"{blanks.Allow}";
        return $"{rule}{rescaled}. Blanks allowed: {allowed}{(aggregate.Setting is null ? "" : $", by the setting '{aggregate.Setting}'")}.";
    }

    private static string RuleOf(Composite composite, Instrument instrument)
    {
        var terms = composite.Terms.Select(term =>
        {
            var name = term.IsItem ? instrument.Items[term.Position].Id : instrument.Scales[term.Position].Id;
            return term is { Mean: 0, Sd: 1 }
                ? (term.Weight == 1 ? name : $"{term.Weight} × {name}")
                : $"{term.Weight} × ({name} − {term.Mean}) / {term.Sd}";
        });
        var sum = string.Join(" + ", terms).Replace("+ -", "− ", StringComparison.Ordinal);
        return composite is { Constant: 0, Factor: 1 }
            ? $"{sum}."
            : $"{composite.Constant} + {composite.Factor} × ({sum}).";
    }
}
