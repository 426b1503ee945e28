using System.Text.RegularExpressions;

namespace QorTrial.Application.Imports.Redcap;

/// <summary>REDCap's names and labels, as a protocol file can hold them.</summary>
internal static partial class DraftText
{
    public static string Clip(string text, int longest) =>
        text.Length <= longest
            ? text
            : text[..(char.IsHighSurrogate(text[longest - 2]) ? longest - 2 : longest - 1)] + "…";

    /// <summary>A YAML scalar, for text with no control characters.</summary>
    public static string Quoted(string text, int longest = 200) =>
        $"\"{Clip(text, longest).Replace("\\", "\\\\", StringComparison.Ordinal).Replace("\"", "\\\"", StringComparison.Ordinal)}\"";

    public static string List(IEnumerable<string> texts) =>
        $"[{string.Join(", ", texts.Select(text => Quoted(text)))}]";

    public static bool IsId(string name) => Id().IsMatch(name);

    /// <summary>Lower-case ASCII words, joined; "" if the text has none.</summary>
    public static string Slug(string text, char joint, int longest)
    {
        var slug = string.Join(joint, Word().Matches(text.ToLowerInvariant()).Select(word => word.Value));
        return slug[..Math.Min(slug.Length, longest)].TrimEnd(joint);
    }

    [GeneratedRegex(@"^[A-Za-z0-9][A-Za-z0-9_-]{0,63}\z")]
    private static partial Regex Id();

    [GeneratedRegex("[a-z0-9]+")]
    private static partial Regex Word();
}
