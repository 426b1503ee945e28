namespace QorTrial.Domain;

/// <summary>A user's text inside a message: quoted, and cut short if it is long.</summary>
public static class Quote
{
    private const int Longest = 60;

    public static string Of(string? text) =>
        text is { Length: > Longest }
            ? $"'{text[..(char.IsHighSurrogate(text[Longest - 1]) ? Longest - 1 : Longest)]}…'"
            : $"'{text}'";
}
