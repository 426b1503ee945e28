using System.Buffers;
using NodaTime;
using QorTrial.Domain;
using QorTrial.Domain.Schedules;
using QorTrial.Tables;

namespace QorTrial.Application.Tables;

/// <summary>
/// Typed cells of a reader's current row. Each gives null for a blank, and also, after recording a fault, for what it
/// cannot read.
/// </summary>
public static class Cells
{
    private static readonly string[] Blanks = ["NA", ".", "N/A", "#N/A", "NaN", "NULL", "<NA>", "#NULL!"];
    private static readonly string[] Yes =
    [
        "yes",
        "y",
        "true",
        "t",
        "checked",
        "ja",
        "oui",
        "si",
        "sí",
        "sì",
        "ya",
        "예",
        "네",
        "wahr",
        "vrai",
    ];
    private static readonly string[] No =
    [
        "no",
        "n",
        "false",
        "f",
        "unchecked",
        "nein",
        "non",
        "tidak",
        "아니오",
        "아니요",
        "falsch",
        "faux",
    ];
    private static readonly SearchValues<char> NotText = SearchValues.Create(
        "\0\x01\x02\x03\x04\x05\x06\x07\x08\x0B\x0C\x0E\x0F\x10\x11\x12\x13\x14\x15\x16\x17\x18\x19\x1A\x1B\x1C\x1D\x1E\x1F\x7F\uFFFE\uFFFF"
    );

    /// <summary>
    /// True for an empty cell, for what statistical programs write in one, and for a missing-value code.
    /// </summary>
    public static bool IsBlank(this TableReader table, int column) =>
        SaysBlank(table[column]) || table.IsMissing(column);

    /// <summary>
    /// For words: as typed, with leading zeros. Only an empty cell and a missing-value code are blank, since NA may be
    /// someone's initials.
    /// </summary>
    public static string? Text(this TableReader table, int column) =>
        table.IsMissing(column) ? null : AsTyped(table, column);

    /// <summary>
    /// As <see cref="Text"/>, but no id is a missing-value code, and a column of 1.0, 2.0, … holds 1, 2, …. Beside 1.1,
    /// the id 1.0 stays as it is.
    /// </summary>
    public static string? Id(this TableReader table, int column)
    {
        if (table.LabelOf(column) is not null)
        {
            table.Notice($"Ids in the column {Quote.Of(table.Header[column])} were read by their value labels.");
        }

        var id = AsTyped(table, column);
        if (id is null || !TableScan.IsWholeWithPoint(id) || !table.Scan.HasOnlyWholeWithPoint(column))
        {
            return id;
        }

        table.Notice(
            $"Every id in the column {Quote.Of(table.Header[column])} ends in {id[^2..]}, "
                + "as a program writes numbers, and was read without that."
        );
        return id[..^2];
    }

    public static decimal? Number(this TableReader table, int column) => table.Number(column, "a number");

    public static bool? YesNo(this TableReader table, int column)
    {
        if (table.IsBlank(column))
        {
            return null;
        }

        // A statistical file may well have 1 for no and 2 for yes.
        var answer = YesNoOf(table.LabelOf(column)) ?? YesNoOf(table[column]);
        if (answer is null)
        {
            var text = table[column].ToString();
            table.Fault(column, $"Expected yes or no, not {Quote.Of(text)}.{MissingCodeHint(text)}");
        }

        return answer;
    }

    /// <summary>The date as written, without any time that follows it.</summary>
    public static LocalDate? Date(this TableReader table, int column) => DateCells.Written(table, column)?.Date;

    /// <summary>A date, a local time, or a time with its offset.</summary>
    public static Moment? Moment(this TableReader table, int column) =>
        DateCells.InZone(table, column, DateCells.Written(table, column));

    /// <summary>True for an empty text, and for what statistical programs write in an empty cell.</summary>
    internal static bool SaysBlank(ReadOnlySpan<char> text) => text.IsEmpty || IsAmong(text, Blanks);

    /// <summary>Null if the text says neither.</summary>
    internal static bool? YesNoOf(ReadOnlySpan<char> text) =>
        NumberText.Parse(text, text.Contains(',') ? ',' : '.') switch
        {
            1 => true,
            0 => false,
            _ => IsAmong(text, Yes) ? true
            : IsAmong(text, No) ? false
            : null,
        };

    /// <summary>A sentence to follow a fault, if the cell is like UNK or -99; otherwise "".</summary>
    internal static string MissingCodeHint(ReadOnlySpan<char> text) =>
        (text.Length is >= 2 and <= 5 && !text.ContainsAnyExceptInRange('A', 'Z'))
        || (NumberText.ParseWithEitherMark(text) is { } number && NumberSpread.IsCustomaryCode(number))
            ? " If it stands for no value, name it in the option 'missing'."
            : "";

    /// <param name="expected">What the fault says that the cell should be.</param>
    internal static decimal? Number(this TableReader table, int column, string expected)
    {
        if (table.IsMissing(column))
        {
            return null;
        }

        var text = table[column];
        var mark = table.KindOf(column) == CellKind.Number ? '.' : table.Options.DecimalMark;
        var number = NumberText.Parse(text, mark ?? '.');
        if (mark is null && text.ContainsAny('.', ',') && NumberText.Parse(text, ',') is { } withComma)
        {
            // 1.234 is read as a fraction unless something in the file suggests a decimal comma. 1,234 is never
            // guessed, since it could be a fraction or a thousand.
            mark =
                number is null ? ','
                : text.Contains('.') && !table.HasSemicolons ? '.'
                : table.Scan.DecimalMarkOf(column);
            if (mark is null)
            {
                table.Fault(
                    column,
                    $"{Quote.Of(text.ToString())} is {number} or {withComma}. "
                        + "Set the option 'decimal' to point or comma."
                );
                return null;
            }

            number = mark == ',' ? withComma : number;
        }

        if (number is null && !table.IsBlank(column))
        {
            table.Fault(
                column,
                NumberText.MarkShownBy(text) is null
                    ? $"Expected {expected}, not {Quote.Of(text.ToString())}.{MissingCodeHint(text)}"
                    : $"{Quote.Of(text.ToString())} does not have the decimal mark that the option 'decimal' names."
            );
        }

        return number;
    }

    private static string? AsTyped(TableReader table, int column)
    {
        var text = table.Shown(column);
        if (text.IndexOfAny(NotText) is >= 0 and var index)
        {
            table.Fault(column, $"The character U+{(int)text[index]:X4} is not text. Remove it.");
            return null;
        }

        return text.IsEmpty ? null : text.ToString().ReplaceLineEndings("\n");
    }

    private static bool IsAmong(ReadOnlySpan<char> text, string[] words)
    {
        foreach (var word in words)
        {
            if (text.Equals(word, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        return false;
    }
}
