using System.Text.RegularExpressions;
using static QorTrial.Application.Imports.Redcap.DraftText;
using static QorTrial.Domain.Forms.Reading.FormItemReader;

namespace QorTrial.Application.Imports.Redcap;

/// <summary>
/// Items' labels, notes and headings, as text. In REDCap, <c>{x}</c> in such a text moves the input of x to that place.
/// Here x keeps its own place, and the text has a gap.
/// </summary>
internal sealed partial class ItemWords
{
    private const string Gap = "____";

    private readonly ProjectLogic logic;

    /// <summary>
    /// By the name of an embedded variable: the one whose text holds it, and the words that lead up to it.
    /// </summary>
    private readonly Dictionary<string, (Variable Host, string Lead)> embedded = new(StringComparer.OrdinalIgnoreCase);

    public ItemWords(IReadOnlyList<Variable> variables, ProjectLogic logic)
    {
        this.logic = logic;
        foreach (var host in variables)
        {
            var options = Variables.KindOf(host) is VariableKind.Choice or VariableKind.Boxes
                ? host.Choices.Split('|')
                : [];
            string[] texts =
            [
                host.Row.Label,
                host.Row.Note,
                host.Row.Section,
                .. options.Select(option => option.Split(',', 2)[^1]),
            ];
            foreach (
                var line in texts
                    .Where(text => Embedding().IsMatch(text))
                    .SelectMany(text => Markup.Paragraphs(text).Split('\n'))
            )
            {
                var places = Embedding().Matches(line);
                foreach (var name in places.Select(place => place.Groups["name"].Value).Where(logic.IsVariable))
                {
                    embedded.TryAdd(name, (host, line[..places[0].Index].Trim()));
                }
            }
        }
    }

    /// <summary>The variable in whose text this one is embedded; null if none.</summary>
    public Variable? HostOf(Variable variable) =>
        embedded.GetValueOrDefault(variable.Name).Host is { } host && host.Name != variable.Name ? host : null;

    public string Line(string markup) => Text(markup).Replace('\n', ' ');

    public void Set(ItemDraft item, ActionTags tags)
    {
        var row = item.Variable.Row;
        void SetText(string key, string name, string text)
        {
            item.Set(key, text.Length > 0 ? Quoted(text, LongestLabel) : null);
            if (text.Length > LongestLabel)
            {
                item.Note($"its {name} after the first {LongestLabel:N0} characters.");
            }
        }

        var label = Text(row.Label) is { Length: > 0 } own
            ? own
            : Text(embedded.GetValueOrDefault(row.Name).Lead ?? "");
        string[] help =
        [
            Text(row.Note),
            item.Has("as") ? ScaleOf(item.Variable) : "",
            Text(tags.Take("PLACEHOLDER") ?? ""),
        ];

        // A label defaults to the id, which means nothing as a paragraph.
        SetText("label", "label", item.Type == "display" && label.Length == 0 ? "—" : label);
        SetText("help", "note", string.Join('\n', help.Where(text => text.Length > 0).Distinct()));
        SetText("section", "section header", Text(row.Section));
        if (Markup.HasPicture($"{row.Section}{row.Label}{row.Note}{row.Choices}"))
        {
            item.Note("a picture or a recording in its text.");
        }

        if (HostOf(item.Variable) is { } host)
        {
            item.Note($"its place within the text of {host.Name}. It is asked on a line of its own.");
        }
    }

    /// <summary>A slider's labels stand at its left, middle and right.</summary>
    private string ScaleOf(Variable slider)
    {
        var labels = Array.ConvertAll(slider.Choices.Split('|'), Line);
        string[] places = labels.Length == 2 ? ["Lowest", "Highest"] : ["Lowest", "Middle", "Highest"];
        return string.Join(
            " · ",
            places.Zip(labels).Where(pair => pair.Second.Length > 0).Select(pair => $"{pair.First}: {pair.Second}")
        );
    }

    private string Text(string markup)
    {
        var text = Markup.Paragraphs(markup);
        if (Embedding().IsMatch(text))
        {
            // A gap says something only before further words, as in "____ ft ____ in".
            var lines = text.Split('\n')
                .Select(line =>
                    LastGaps()
                        .Replace(
                            Embedding()
                                .Replace(line, place =>
                                    logic.IsVariable(place.Groups["name"].Value) ? Gap : place.Value
                                ),
                            ""
                        )
                );
            text = string.Join('\n', lines.Where(line => line.Length > 0));
        }

        return logic.RewriteQuotes(text);
    }

    [GeneratedRegex(@"\{(?<name>\w+)(:icons)?\}")]
    private static partial Regex Embedding();

    [GeneratedRegex($@"( ?{Gap})+\z", RegexOptions.RightToLeft)]
    private static partial Regex LastGaps();
}
