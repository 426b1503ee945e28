namespace QorTrial.Tables;

/// <summary>The apostrophe that keeps a spreadsheet from running a text as a formula.</summary>
internal static class TextGuard
{
    public const char Mark = '\'';

    /// <summary>
    /// This is also true of a text that already starts with the apostrophe, so that removing one apostrophe always
    /// restores what was written.
    /// </summary>
    public static bool IsNeeded(ReadOnlySpan<char> text)
    {
        foreach (var letter in text)
        {
            if (letter != Mark && !char.IsWhiteSpace(letter))
            {
                return letter is '=' or '+' or '-' or '@';
            }
        }

        return false;
    }

    /// <summary>Also unwraps <c>="007"</c>, by which other programs keep leading zeros.</summary>
    public static ReadOnlySpan<char> Remove(ReadOnlySpan<char> cell) =>
        cell switch
        {
            [Mark, .. var text] when IsNeeded(text) => text,
            ['=', '"', .. var text, '"'] when !text.Contains('"') => text,
            _ => cell,
        };
}
