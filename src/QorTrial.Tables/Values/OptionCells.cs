using QorTrial.Application.Tables;
using QorTrial.Domain;
using QorTrial.Domain.Forms;
using QorTrial.Domain.Instruments;

namespace QorTrial.Tables.Values;

/// <summary>A column whose cell names one option, or lists several.</summary>
internal sealed class OptionCells(TableReader table, int column, Item item, OptionNames names)
{
    /// <summary>A label in a list may itself hold so many of the marks that part the list.</summary>
    private const int MostMarksInLabel = 8;

    /// <summary>Null if the cell names none. It records no fault.</summary>
    public Option? Find()
    {
        // A statistical file numbers its labels as it likes, so the label counts first.
        var label = table.LabelOf(column);
        if (label is not null && (names.ByLabel(label) ?? names.ByCode(label)) is { } labelled)
        {
            return labelled;
        }

        var found = Find(table[column].ToString());
        if (label is not null && found is not null && found.Label == found.Code)
        {
            table.Warn(
                $"The column {Quote.Of(table.Header[column])} has value labels that name no option of the study, "
                    + "and those were read by their numbers."
            );
        }

        return found;
    }

    /// <summary>
    /// The options of a list such as <c>N; H</c>, <c>1,3</c> or <c>["N"]</c>. Null if any is unknown, and empty for
    /// "none of these". It records no fault.
    /// </summary>
    public List<Option>? FindAll()
    {
        var text = table.Shown(column).ToString();
        var mark = text.FirstOrDefault(letter => letter is ';' or '|' or '\n', text.Contains(',') ? ',' : ' ');

        // In a list, 1,5 is two codes sooner than the one code 1.5.
        return (mark == ',' && !text.Any(char.IsLetter) ? Split(text, mark, 0) : null)
            ?? (Find() is { } only ? [only] : Split(text, mark, MostMarksInLabel))
            ?? (text is ['[', .. var inner, ']'] ? Split(inner.Replace("\"", ""), ',', 0) : null)
            ?? (OptionLabels.KeyOf(text) is "none" or "noneofthese" ? [] : null);
    }

    /// <summary>Why the cell gave no option.</summary>
    public string Fault(bool isList)
    {
        var text = table.Shown(column).ToString();
        if (names.Like(text) is { Count: > 1 } like)
        {
            return $"{Quote.Of(text)} could be the codes {string.Join(" and ", like.Select(option => option.Code))}. "
                + "Give the code as the protocol has it, in a cell that is formatted as text.";
        }

        return Refusal.Unknown("option", text, item.Options.Select(option => option.Code)).Faults[0].Message
            + (isList ? " Put semicolons between several." : "")
            + (
                table.Options.Values == ValueKind.Labels
                    ? " The option 'values' says that the file has their labels."
                    : ""
            )
            + Cells.MissingCodeHint(table[column]);
    }

    private Option? Find(string text)
    {
        var (byCode, byLabel) = (names.ByCode(text), names.ByLabel(text));
        if (table.Options.Values == ValueKind.Labels)
        {
            return byLabel;
        }

        if (byCode is not null && byLabel is not null && byLabel != byCode && table.Options.Values is null)
        {
            table.Warnings.HasTwoReadings(column, Quote.Of(byCode.Code), Quote.Of(byLabel.Code));
        }

        return byCode ?? byLabel;
    }

    /// <summary>Takes the longest run of parts that names an option, and goes on after it.</summary>
    private List<Option>? Split(string text, char mark, int mostJoined)
    {
        var parts = text.Split(mark, StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        List<Option> found = [];
        for (var start = 0; start < parts.Length; )
        {
            var (length, option) = (Math.Min(mostJoined + 1, parts.Length - start) + 1, (Option?)null);
            while (option is null && --length > 0)
            {
                // The space keeps two numbers from being read as one.
                option = Find(string.Join($"{mark} ", parts, start, length));
            }

            if (option is null)
            {
                return null;
            }

            found.Add(option);
            start += length;
        }

        return found;
    }
}
