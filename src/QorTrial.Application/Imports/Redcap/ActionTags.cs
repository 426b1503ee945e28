using System.Text.RegularExpressions;

namespace QorTrial.Application.Imports.Redcap;

/// <summary>
/// The action tags among the free text of a variable's annotation. A tag within another's argument, as in
/// <c>@IF(…, @HIDDEN, '')</c>, is a part of that argument, and does not count by itself.
/// </summary>
internal sealed partial class ActionTags
{
    private readonly OrderedDictionary<string, string> unused = [];

    public ActionTags(string annotation)
    {
        for (var tag = Tag().Match(annotation); tag.Success; )
        {
            var (argument, end) = (tag.Groups["value"].Value, tag.Index + tag.Length);
            if (tag.Groups["open"].Success)
            {
                var close = CloseOf(annotation, end);
                (argument, end) = (annotation[end..close], close);
            }

            unused.TryAdd(tag.Groups["name"].Value, argument.Trim());
            tag = Tag().Match(annotation, end);
        }
    }

    /// <summary>Those that nobody has taken, which are therefore not carried over.</summary>
    public IEnumerable<string> Unused => unused.Keys;

    /// <summary>The tag's argument, or "" if it has none; null if there is no such tag.</summary>
    public string? Take(string name) => unused.Remove(name, out var argument) ? argument : null;

    /// <summary>Where the bracket that is open at the start closes, or else the end of the text.</summary>
    private static int CloseOf(string text, int start)
    {
        var depth = 1;
        for (var part = BracketOrText().Match(text, start); part.Success; part = part.NextMatch())
        {
            if (
                (
                    depth += part.ValueSpan switch
                    {
                        "(" => 1,
                        ")" => -1,
                        _ => 0,
                    }
                ) == 0
            )
            {
                return part.Index;
            }
        }

        return text.Length;
    }

    /// <summary>The @ of an email address follows a small letter or a digit, or has small letters after it.</summary>
    [GeneratedRegex(
        """
            (?<![a-z0-9]) @(?<name>[A-Z][A-Z0-9_-]*) (?![a-zA-Z0-9_-])
            ( (?<=IF|CALCTEXT|CALCDATE) \s* (?<open>\()
            | \s*=\s* ( "(?<value>[^"]*)" | '(?<value>[^']*)' | [“‘](?<value>[^”’]*)[”’] | (?<value>[^\s@]+) ) )?
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Tag();

    [GeneratedRegex("""[()]|"[^"]*"|'[^']*'|(?<=\n[ \t]*)(#|//)[^\n]*""")]
    private static partial Regex BracketOrText();
}
