using System.Net;
using System.Text.RegularExpressions;

namespace QorTrial.Application.Imports.Redcap;

/// <summary>REDCap's labels may be HTML, and a protocol's are text.</summary>
internal static partial class Markup
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture;

    /// <summary>One line, without tags.</summary>
    public static string Plain(string text) =>
        Spaces()
            .Replace(WebUtility.HtmlDecode(Tag().Replace(text, tag => tag.Groups["inline"].Success ? "" : " ")), " ")
            .Trim();

    /// <summary>
    /// A line for each paragraph, list entry and table row. What the tags meant is kept where text can say it: the
    /// address of a link, and a power such as 10⁹, which would otherwise read 109.
    /// </summary>
    public static string Paragraphs(string text)
    {
        if (text.Contains('<', StringComparison.Ordinal))
        {
            // Between tags, a line break of the source is only a space.
            text = Unseen().Replace(Block().IsMatch(text) ? BreakAtTag().Replace(text, "$1 $2") : text, "");
            text = Power().Replace(text, power => string.Concat(power.Groups["digits"].Value.Select(Raised)));
            text = Link().Replace(text, WithAddress);
            text = Block()
                .Replace(text, tag => tag.Value.StartsWith("<li", StringComparison.OrdinalIgnoreCase) ? "\n• " : "\n");
            text = Tag().Replace(text, tag => tag.Value.ReplaceLineEndings(" "));
        }

        return string.Join('\n', text.Split('\n', '\r').Select(Plain).Where(line => line.Length > 0));
    }

    public static string Line(string text) => Paragraphs(text).Replace('\n', ' ');

    public static bool HasPicture(string text) => Picture().IsMatch(text);

    private static char Raised(char digit) => digit == '-' ? '⁻' : "⁰¹²³⁴⁵⁶⁷⁸⁹"[digit - '0'];

    private static string WithAddress(Match link) =>
        (link.Groups["words"].Value, link.Groups["address"].Value) is var (words, address)
        && words.Contains(address, StringComparison.Ordinal)
            ? words
            : $"{link.Groups["words"].Value} ({link.Groups["address"].Value})";

    [GeneratedRegex(
        @"</?((?<inline>b|i|u|em|strong|span|font|sub|sup|a)|[a-z][a-z0-9]*)(\s[^<>]*|/)?>",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Tag();

    [GeneratedRegex(@"[\s\p{Cc}\uFEFF\uFFFE\uFFFF]+")]
    private static partial Regex Spaces();

    /// <summary>Comments, scripts, styles, and the tags that Word leaves in pasted text.</summary>
    [GeneratedRegex(
        @"<!--.*?(-->|\z)|<script\b.*?(</script>|\z)|<style\b.*?(</style>|\z)|</?[a-z]:[a-z]+[^<>]*>",
        AnyCase | RegexOptions.Singleline
    )]
    private static partial Regex Unseen();

    [GeneratedRegex(@"</?(br|p|div|li|ul|ol|tr|table|h[1-6]|hr|blockquote)(\s[^<>]*|/)?>", AnyCase)]
    private static partial Regex Block();

    [GeneratedRegex(@"(>)[\r\n]+[ \t]*(<)")]
    private static partial Regex BreakAtTag();

    [GeneratedRegex("<sup>(?<digits>-?[0-9]+)</sup>", AnyCase)]
    private static partial Regex Power();

    [GeneratedRegex(
        """<a\s[^<>]{0,300}?href\s*=\s*["'](?<address>https?://[^"'<>]+)["'][^<>]*>(?<words>.{0,500}?)</a>""",
        AnyCase
    )]
    private static partial Regex Link();

    [GeneratedRegex(@"<(img|video|audio|iframe|svg)\b", AnyCase)]
    private static partial Regex Picture();
}
