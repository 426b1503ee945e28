using System.Globalization;
using QorTrial.Application.Storage;
using QorTrial.Application.Tables;
using QorTrial.Domain;
using QorTrial.Domain.Forms;
using QorTrial.Domain.Forms.Reading;
using QorTrial.Domain.Instruments;

namespace QorTrial.Application.Wording;

/// <summary>
/// The wording of a form, as a table of <c>item, code, text</c> like a questionnaire's. A further column, <c>part</c>,
/// marks the texts that are neither a label nor an option.
/// </summary>
internal sealed class FormWordingFile(TableReader table, Instrument form)
{
    private const int MostNamed = 5;

    private readonly OrderedDictionary<TextPlace, string> originals = FormTexts.Of(form);
    private readonly Dictionary<TextPlace, (int Row, string Text)> given = [];

    private readonly ILookup<string, string> ids = form
        .Items.Select(item => item.Id)
        .Concat(form.Checks.Select(check => check.Id))
        .ToLookup(id => id, StringComparer.OrdinalIgnoreCase);

    private ILookup<(string Item, string Code), string> LooseCodes =>
        field ??= originals
            .Keys.Where(place => place.Part == TextPart.Option)
            .ToLookup(place => (place.Item, Loose(place.Code)), place => place.Code);

    /// <summary>A file to fill in, which has a row for every text with the protocol's words beside it.</summary>
    public static string Template(Instrument form)
    {
        using var output = new StringWriter(CultureInfo.InvariantCulture);
        var csv = new CsvWriter(output);
        csv.Row("item", "code", "part", "protocol", "text");
        foreach (var (place, text) in FormTexts.Of(form))
        {
            csv.Row(place.Item, place.Code, place.Part.Name(), text, "");
        }
        return output.ToString();
    }

    /// <summary>In the order of the form. Null if the table has faults.</summary>
    public List<WordedText>? Read()
    {
        if ((table.Require("item"), table.Require("code"), table.Require("text")) is not ({ } item, { } code, { } text))
        {
            return null;
        }

        var columns = new Columns(item, code, table.Find("part"), text);
        while (table.Read())
        {
            if (table.Text(text) is { } words && PlaceOf(columns) is { } place)
            {
                if (words.Length > FormItemReader.LongestLabel)
                {
                    table.Fault(text, $"Expected a text of up to {FormItemReader.LongestLabel:N0} characters.");
                }
                else if (!given.TryAdd(place, (table.Row, words)))
                {
                    table.Fault(item, $"Row {given[place].Row} already gives {Describe(place)}.");
                }
            }
        }
        if (table.Faults.Count == 0 && given.Count == 0)
        {
            table.Faults.Add(null, null, "The column 'text' is empty. Put the translations there.");
        }
        if (table.Faults.Count > 0)
        {
            return null;
        }

        NoticeWhatIsLeft();
        return [.. originals.Keys.Where(given.ContainsKey).Select(place => WordedText.Of(place, given[place].Text))];
    }

    private static string Describe(TextPlace place) =>
        place.Part switch
        {
            TextPart.Title => "the title",
            TextPart.Option => $"the option {Quote.Of(place.Code)} of {place.Item}",
            TextPart.Check => $"the check {place.Item}",
            _ => $"the {place.Part.Name()} of {place.Item}",
        };

    /// <summary>A spreadsheet saves the code 01 as 1, and 1.5 as 1,5 in many countries.</summary>
    private static string Loose(string code) =>
        decimal.TryParse(code.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            ? number.ToString("G29", CultureInfo.InvariantCulture)
            : code.ToUpperInvariant();

    /// <summary>Null, with a fault, if the row names no text of the form.</summary>
    private TextPlace? PlaceOf(Columns columns)
    {
        TextPlace? Refuse(int column, string cause)
        {
            table.Fault(column, cause);
            return null;
        }

        var (name, code) = (table.Text(columns.Item) ?? "", table.Text(columns.Code) ?? "");
        var id = name == "" || ids[name].Contains(name) ? name : ids[name].FirstOrDefault();
        if (id is null)
        {
            return Refuse(columns.Item, form.NoSuchItem(name));
        }

        var part =
            id == "" ? TextPart.Title
            : code != "" ? TextPart.Option
            : form.FindItem(id) is null ? TextPart.Check
            : TextPart.Label;
        if (columns.Part is { } column && table.Text(column) is { } word)
        {
            var parts = Enum.GetValues<TextPart>();
            if (
                Array.FindIndex(parts, known => known.Name().Equals(word, StringComparison.OrdinalIgnoreCase))
                is not (>= 0 and var at)
            )
            {
                return Refuse(
                    column,
                    $"Expected one of {string.Join(", ", parts.Select(known => known.Name()))}, not {Quote.Of(word)}."
                );
            }
            part = parts[at];
        }

        var place = new TextPlace(part, id, code);
        return originals.ContainsKey(place) ? place
            : part == TextPart.Option && LooseCodes[(id, Loose(code))].ToList() is [var meant]
                ? place with
                {
                    Code = meant,
                }
            : (id == "") != (part == TextPart.Title)
                ? Refuse(columns.Item, "The title has no item, and every other text has one.")
            : code != "" && part != TextPart.Option ? Refuse(columns.Code, "Only an option has a code.")
            : Refuse(code == "" ? columns.Item : columns.Code, $"The protocol does not have {Describe(place)}.");
    }

    /// <summary>Units, yes and no are seldom worth a translation, and nobody reads a hidden or retired item.</summary>
    private void NoticeWhatIsLeft()
    {
        var left = originals
            .Keys.Where(place =>
                !given.ContainsKey(place)
                && (
                    place.Part is TextPart.Title or TextPart.Check
                    || (
                        place.Part != TextPart.Unit
                        && form.FindItem(place.Item) is { IsHidden: false, IsRetired: false } item
                        && (place.Part != TextPart.Option || item.FindOption(place.Code) is { Retired: false })
                    )
                )
            )
            .ToList();
        if (left.Count > 0)
        {
            table.Notice(
                $"The protocol's words stay for {string.Join(", ", left.Take(MostNamed).Select(Describe))}"
                    + (left.Count > MostNamed ? $" and {left.Count - MostNamed:N0} more." : ".")
            );
        }
    }

    private sealed record Columns(int Item, int Code, int? Part, int Text);
}
