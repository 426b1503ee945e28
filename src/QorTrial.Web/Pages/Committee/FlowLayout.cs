namespace QorTrial.Web.Pages.Committee;

/// <summary>
/// Where the boxes of the flow diagram stand. Across is in percent and down in pixels, so that its text keeps its size
/// at any width.
/// </summary>
internal sealed class FlowLayout
{
    public const int RowHeight = 24;
    public const int LineHeight = 17;
    public const int StageHeight = 40;
    public const int OutcomeHeight = 56;
    public const int Padding = 6;
    public const int Gap = 12;

    private readonly int letters;

    /// <param name="letters">How many Latin letters fit a line of a side box.</param>
    public FlowLayout(FlowBoxes flow, int letters)
    {
        this.letters = letters;
        var stages = flow.Stages;
        stages[..^1].ForEach(stage => Add(stage.Box, stage.Sides));
        var (last, sides) = stages[^1];
        if (flow.Arms.Count == 0)
        {
            Add(last, [.. last.Causes, .. sides]);
        }
        else
        {
            // The arms' columns hang from the last stage, and say what became of its people.
            Stages.Add((last, Fork));
            Fork += StageHeight;
        }
    }

    public List<(FlowBox Box, int Top)> Stages { get; } = [];

    public List<(int Top, int Height, List<Entry> Entries)> Sides { get; } = [];

    /// <summary>
    /// Below the last side box, where the line forks to the outcomes. With arms, where their columns start.
    /// </summary>
    public int Fork { get; private set; } = 1;

    /// <summary>Breaks between words where it can. An East Asian letter is as wide as two.</summary>
    public static List<string> Wrap(string text, int letters)
    {
        static int WidthOf(string part) => part.EnumerateRunes().Sum(rune => rune.Value >= 0x1100 ? 2 : 1);

        List<string> lines = [];
        foreach (
            var word in text.Split(' ', StringSplitOptions.RemoveEmptyEntries)
                .SelectMany(word =>
                    WidthOf(word) <= letters
                        ? [word]
                        : word.EnumerateRunes().Chunk(letters / 2).Select(runes => string.Concat(runes))
                )
        )
        {
            if (lines is [.., var last] && WidthOf(last) + 1 + WidthOf(word) <= letters)
            {
                lines[^1] = $"{last} {word}";
            }
            else
            {
                lines.Add(word);
            }
        }

        return lines;
    }

    private void Add(FlowBox stage, IEnumerable<FlowBox> sides)
    {
        Stages.Add((stage, Fork));
        Fork += StageHeight + Gap;
        foreach (var side in sides)
        {
            var (entries, bottom) = (new List<Entry>(), Fork + Padding);
            foreach (var box in side.Causes.Prepend(side))
            {
                entries.Add(new(box, bottom, Wrap(box.Label, letters)));
                bottom += entries[^1].Height;
            }

            Sides.Add((Fork, bottom + Padding - Fork, entries));
            Fork = bottom + Padding + Gap;
        }
    }

    public sealed record Entry(FlowBox Box, int Top, List<string> Lines)
    {
        public int Height => RowHeight + (LineHeight * Math.Max(0, Lines.Count - 1));
    }
}
