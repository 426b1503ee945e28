using System.Text.RegularExpressions;

namespace QorTrial.Application.Imports.Redcap;

/// <summary>REDCap's names and labels, as a protocol file can hold them.</summary>
internal static partial class DraftText
{
    public static string Clip(string text, int longest) =>
        text.Length <= longest
            ? text
            : text[..(char.IsHighSurrogate(text[longest - 2]) ? longest - 2 : longest - 1)] + "…";

    /// <summary>A YAML scalar.</summary>
    public static string Quoted(string text, int longest = 200)
    {
        var escaped = Clip(Clean(text), longest)
            .Replace("\\", "\\\\", StringComparison.Ordinal)
            .Replace("\"", "\\\"", StringComparison.Ordinal)
            .Replace("\n", "\\n", StringComparison.Ordinal);
        return $"\"{escaped}\"";
    }

    /// <summary>With a space for each character that a protocol may not hold. Line breaks stay.</summary>
    public static string Clean(string text) => NotText().Replace(text.ReplaceLineEndings("\n"), " ");

    public static string List(IEnumerable<string> texts) =>
        $"[{string.Join(", ", texts.Select(text => Quoted(text)))}]";

    public static bool IsId(string name) => Id().IsMatch(name);

    /// <summary>Lower-case ASCII words, joined; "" if the text has none.</summary>
    public static string Slug(string text, char joint, int longest)
    {
        var slug = string.Join(joint, Word().Matches(text.ToLowerInvariant()).Select(word => word.Value));
        return slug[..Math.Min(slug.Length, longest)].TrimEnd(joint);
    }

    /// <summary>That id, or else the first free one that follows it with a number. It is then taken.</summary>
    public static string Claim(this HashSet<string> taken, string id)
    {
        var free = id;
        for (var number = 2; !taken.Add(free); number++)
        {
            free = $"{id[..Math.Min(id.Length, 58)]}_{number}";
        }

        return free;
    }

    /// <summary>The name if it can be an id, and otherwise its words, or else the stand-in.</summary>
    public static string IdFor(string name, string standIn) =>
        IsId(name) ? name
        : Slug(name, '_', 58) is { Length: > 0 } words ? words
        : standIn;

    [GeneratedRegex(@"^[A-Za-z0-9][A-Za-z0-9_-]{0,63}\z")]
    private static partial Regex Id();

    [GeneratedRegex(
        @"[\p{Cc}\uFEFF\uFFFE\uFFFF-[\n]]|[\uD800-\uDBFF](?![\uDC00-\uDFFF])|(?<![\uD800-\uDBFF])[\uDC00-\uDFFF]"
    )]
    private static partial Regex NotText();

    [GeneratedRegex("[a-z0-9]+")]
    private static partial Regex Word();
}
