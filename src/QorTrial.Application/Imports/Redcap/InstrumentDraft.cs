using System.Text.RegularExpressions;
using QorTrial.Application.Tables;
using QorTrial.Domain.Instruments;
using static QorTrial.Application.Imports.Redcap.DraftText;

namespace QorTrial.Application.Imports.Redcap;

/// <summary>One REDCap form as an instrument, with its wording.</summary>
internal sealed partial class InstrumentDraft
{
    private const decimal Largest = InstrumentReader.Largest;

    private readonly List<DraftItem> items = [];
    private readonly List<string> scales = [];

    public InstrumentDraft(string name, IReadOnlyList<Variable> variables)
    {
        Name = name;
        foreach (var variable in variables.Where(variable => variable.Type != "calc"))
        {
            if ((Variables.WhyNotCarried(variable) ?? AddItems(variable)) is { } cause)
            {
                Notes.Add($"{name}.{variable.Name}: {cause}");
            }
            else if (variable.Branches)
            {
                Notes.Add(
                    $"{name}.{variable.Name}: its branching logic. The item is always shown, and may be left blank."
                );
            }
        }

        foreach (var calculation in variables.Where(variable => variable.Type == "calc" && !AddScale(variable)))
        {
            Notes.Add($"{name}.{calculation.Name}: a calculation other than a sum or a mean of this form's numbers.");
        }

        if (items is [var first, ..] && scales.Count == 0)
        {
            scales.Add(
                $"{{ id: {Quoted($"{first.Id[..Math.Min(first.Id.Length, 58)]}-value")}, better: neither, sum: {List([first.Id])} }}"
            );
            Notes.Add(
                $"{name}: its scoring, which REDCap does not give. "
                    + $"An instrument needs a scale, so the draft's one repeats {first.Id}. Write the real ones."
            );
        }
    }

    public string Name { get; }

    public bool IsEmpty => items.Count == 0;

    /// <summary>What was not carried over.</summary>
    public List<string> Notes { get; } = [];

    public IEnumerable<string> Yaml(string title) =>
        [
            $"  {Quoted(Name)}:",
            $"    title: {Quoted(title)}",
            "    items:",
            .. items.Select(item =>
                $"      - {{ id: {Quoted(item.Id)}, label: {Quoted(item.Question)}, {item.Answers} }}"
            ),
            "    scales:",
            .. scales.Select(scale => $"      - {scale}"),
        ];

    public string Wording()
    {
        using var text = new StringWriter();
        var csv = new CsvWriter(text);
        csv.Row("item", "code", "text");
        foreach (var item in items)
        {
            foreach (var (code, words) in item.Options.Prepend((null, item.Question)))
            {
                csv.Text(item.Id);
                csv.Number(code);
                csv.Text(Clip(words, Domain.FreeText.MaxLength));
                csv.EndRow();
            }
        }

        return text.ToString();
    }

    [GeneratedRegex(
        @"^((?<function>sum|mean)\(\[(?<item>\w+)\](,\[(?<item>\w+)\])*\)|\[(?<item>\w+)\](\+\[(?<item>\w+)\])+)$"
    )]
    private static partial Regex Aggregate();

    /// <summary>Null if it was added, and otherwise why not.</summary>
    private string? AddItems(Variable variable)
    {
        var question = variable.Label.Length > 0 ? variable.Label : variable.Name;
        switch (Variables.KindOf(variable))
        {
            case VariableKind.Date:
                return "a date, which is no item. If it says when the form was completed, name it in the import's option 'completed'.";
            case VariableKind.Boxes:
                items.AddRange(
                    Variables
                        .BoxesOf(variable)
                        .Select(box => new DraftItem(
                            box.Name,
                            $"{question}: {box.Label}",
                            "codes: [0, 1]",
                            [(0, "Unchecked"), (1, "Checked")]
                        ))
                );
                return null;
            case VariableKind.Choice or VariableKind.Flag:
                var codes = new ItemCodes(variable.Options);
                if (!codes.Fits)
                {
                    return $"an item needs 2 to {ItemReader.MostCodes} options, each with a code.";
                }

                items.Add(new(variable.Name, question, codes.Yaml, codes.Options) { CanBeAdded = codes.AreNumbers });
                Notes.AddRange(codes.Note is null ? [] : [$"{Name}.{variable.Name}: {codes.Note}"]);
                return null;
            default:
                var (min, max) = Variables.LimitsOf(variable);
                var (low, high) = (
                    Math.Clamp(min ?? -Largest, -Largest, Largest),
                    Math.Clamp(max ?? Largest, -Largest, Largest)
                );
                (low, high) = low < high ? (low, high) : (-Largest, Largest);
                var labels = variable.Type == "slider" ? variable.Choices.Split('|').Select(Markup.Plain).ToList() : [];
                var points = labels.Select(
                    (label, index) =>
                        (Code: (decimal?)(low + ((high - low) * index / Math.Max(1, labels.Count - 1))), Label: label)
                );
                items.Add(
                    new(
                        variable.Name,
                        question,
                        $"range: [{low}, {high}]",
                        [.. points.Where(point => point.Label.Length > 0)]
                    )
                );
                return null;
        }
    }

    /// <summary>REDCap's sum and mean pass over blanks, where a plus sign gives a blank.</summary>
    private bool AddScale(Variable calculation)
    {
        var parts = Aggregate()
            .Match(string.Concat(calculation.Choices.Where(letter => !char.IsWhiteSpace(letter))).ToLowerInvariant())
            .Groups;
        List<string> members = [.. parts["item"].Captures.Select(capture => capture.Value)];
        if (
            calculation.IsIdentifier
            || !IsId(calculation.Name)
            || members.Count == 0
            || members.Intersect(items.Where(item => item.CanBeAdded).Select(item => item.Id)).Count() < members.Count
        )
        {
            return false;
        }

        var (formula, blanks) = parts["function"].Value switch
        {
            "mean" => ("mean", ", blanks: { allow: 100% }"),
            "sum" => ("sum", ", blanks: { allow: 100%, then: sum }"),
            _ => ("sum", ""),
        };
        var label = calculation.Label.Length > 0 ? calculation.Label : calculation.Name;
        scales.Add(
            $"{{ id: {Quoted(calculation.Name)}, label: {Quoted(label)}, better: neither, {formula}: {List(members)}{blanks} }}"
        );
        return true;
    }

    /// <param name="Answers">Its codes or range, in YAML.</param>
    private sealed record DraftItem(
        string Id,
        string Question,
        string Answers,
        List<(decimal? Code, string Label)> Options
    )
    {
        /// <summary>False if its codes only stand for texts, so that a sum of them would mean nothing.</summary>
        public bool CanBeAdded { get; init; } = true;
    }
}
