using QorTrial.Domain;

namespace QorTrial.Application.Wording;

/// <summary>Language tags such as ko, pt-BR and zh-Hant, in their usual letter case.</summary>
public static class LanguageTag
{
    public static Outcome<string> Parse(string given)
    {
        var parts = given.ToLowerInvariant().Split('-', '_');
        return
            parts is [{ Length: 2 or 3 } language, .. { Length: <= 3 } rest]
            && language.All(char.IsAsciiLetter)
            && rest.All(part => part.Length is >= 2 and <= 8 && part.All(char.IsAsciiLetterOrDigit))
            ? string.Join(
                '-',
                [
                    language,
                    .. rest.Select(part =>
                        part.Length switch
                        {
                            2 => part.ToUpperInvariant(),
                            4 => char.ToUpperInvariant(part[0]) + part[1..],
                            _ => part,
                        }
                    ),
                ]
            )
            : Refusal.Invalid("language", $"Expected a language tag such as en, ko or pt-BR, not {Quote.Of(given)}.");
    }

    /// <summary>The tag, then each broader one: pt-BR, pt. None for a text that is no tag.</summary>
    public static IEnumerable<string> AndBroader(string given)
    {
        for (var tag = Parse(given).Value ?? ""; tag.Length > 0; tag = tag[..Math.Max(0, tag.LastIndexOf('-'))])
        {
            yield return tag;
        }
    }
}
