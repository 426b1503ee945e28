namespace QorTrial.Domain.Logic;

/// <summary>The functions of texts. To them, a blank is an empty text. Positions count characters from 1.</summary>
internal static class TextFunctions
{
    /// <summary>
    /// As long as a note may be. A longer result is blank, so that nested calls cannot fill the memory.
    /// </summary>
    public const int LongestText = 65_535;

    public static LogicFunction[] All() =>
        [
            Search("contains", (text, part) => LogicValue.Of(Position(part, text) > 0)),
            Search("not_contain", (text, part) => LogicValue.Of(Position(part, text) == 0)),
            Search("starts_with", (text, part) =>
                LogicValue.Of(part != "" && text.StartsWith(part, StringComparison.Ordinal))
            ),
            Search("ends_with", (text, part) =>
                LogicValue.Of(part != "" && text.EndsWith(part, StringComparison.Ordinal))
            ),
            Search("find", (part, text) => LogicValue.Of(Position(part, text))),
            new("length", 1, 1, (values, _) => LogicValue.Of(Length(TextOf(values[0])))),
            new("left", 2, 2, (values, _) => Slice(TextOf(values[0]), 1, NumberFunctions.Count(values[1]))),
            new("right", 2, 2, (values, _) => Right(TextOf(values[0]), NumberFunctions.Count(values[1]))),
            new("mid", 3, 3, (values, _) =>
                Slice(TextOf(values[0]), NumberFunctions.Count(values[1]), NumberFunctions.Count(values[2]))
            ),
            OfTexts("trim", 1, 1, texts => texts[0].Trim(' ', '\t', '\r', '\n', '\u00a0')),
            OfTexts("upper", 1, 1, texts => texts[0].ToUpperInvariant()),
            OfTexts("lower", 1, 1, texts => texts[0].ToLowerInvariant()),
            OfTexts("replace_text", 3, 3, texts =>
                texts[1] == "" ? texts[0] : Join(texts[2], texts[0].Split(texts[1]))
            ),
            OfTexts("concat", 1, LogicFunction.Any, texts => Join("", texts)),
            OfTexts("concat_ws", 2, LogicFunction.Any, texts =>
                Join(texts[0], [.. texts.Skip(1).Where(text => text != "")])
            ),
        ];

    private static string TextOf(LogicValue value) => value.AsResult().Text;

    private static LogicFunction OfTexts(string name, int fewest, int most, Func<string[], string> build) =>
        new(name, fewest, most, (values, _) => LogicValue.Of(build(Array.ConvertAll(values, TextOf))));

    // Searches ignore letter case.
    private static LogicFunction Search(string name, Func<string, string, LogicValue> search) =>
        new(name, 2, 2, (values, _) =>
            search(TextOf(values[0]).ToUpperInvariant(), TextOf(values[1]).ToUpperInvariant())
        );

    // 0 where the part is not in the text, and a blank is in none.
    private static int Position(string part, string text) =>
        part != "" && text.IndexOf(part, StringComparison.Ordinal) is >= 0 and var at ? Length(text[..at]) + 1 : 0;

    private static string Join(string separator, string[] texts) =>
        texts.Sum(text => (long)text.Length + separator.Length) - separator.Length > LongestText
            ? ""
            : string.Join(separator, texts);

    // A character that takes two places in a string, such as an emoji, counts as one and is never cut in half.
    private static int Length(string text) => text.EnumerateRunes().Count();

    private static int Skip(string text, int offset, int characters)
    {
        for (; characters > 0 && offset < text.Length; characters--)
        {
            offset += char.IsSurrogatePair(text, offset) ? 2 : 1;
        }

        return offset;
    }

    private static LogicValue Right(string text, int? count) =>
        Slice(text, Math.Max(Length(text) - (count ?? 0), 0) + 1, count);

    private static LogicValue Slice(string text, int? position, int? count)
    {
        if (position is not >= 1 || count is null)
        {
            return LogicValue.Blank;
        }

        var start = Skip(text, 0, position.Value - 1);
        return LogicValue.Of(text[start..Skip(text, start, count.Value)]);
    }
}
