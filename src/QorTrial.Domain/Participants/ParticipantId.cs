using System.Globalization;
using System.Text;

namespace QorTrial.Domain.Participants;

/// <summary>
/// The id that a site gives a participant. Letter case and outer spaces do not tell two apart; leading zeros do.
/// </summary>
public static class ParticipantId
{
    public const int MaxLength = 64;

    /// <summary>
    /// Equal for ids that name the same participant. Lowering first joins letters that have two capitals, such as K and
    /// the kelvin sign.
    /// </summary>
    public static string Normalize(string id) => id.Trim().ToLowerInvariant().ToUpperInvariant();

    /// <summary>
    /// Why the text cannot be an id, or null if it can. An id is one segment of a URL, and all of it can be seen.
    /// </summary>
    public static string? FaultOf(string id) =>
        id.Trim() switch
        {
            "" => "An id is required.",
            { Length: > MaxLength } => $"An id has at most {MaxLength} characters.",
            "." or ".." => "An id cannot be only dots.",
            var text when text.AsSpan().ContainsAny('/', '\\') => "An id cannot contain a slash. Use a hyphen instead.",
            var text when text.EnumerateRunes().Any(IsInvisible) =>
                "An id cannot contain line breaks, tabs or other invisible characters.",
            var text when text.Any(IsPartOfLetter) =>
                "An id cannot contain a letter that is split into parts, such as e followed by an accent. "
                    + "Type the id again.",
            _ => null,
        };

    private static bool IsInvisible(Rune rune) =>
        (Rune.IsWhiteSpace(rune) && rune.Value != ' ')
        || Rune.GetUnicodeCategory(rune) is UnicodeCategory.Control or UnicodeCategory.Format
        || rune.Value is 0x3164 or 0xFFA0 or (>= 0xFE00 and <= 0xFE0F) or (>= 0xE0100 and <= 0xE01EF); // Hangul fillers and variation selectors

    /// <summary>
    /// Combining accents, Hangul jamo and kana voicing marks: they would give one id two spellings that look the same,
    /// and without ICU the runtime cannot compose them.
    /// </summary>
    private static bool IsPartOfLetter(char letter) =>
        letter is (>= '\u0300' and <= '\u036F') or (>= '\u1100' and <= '\u11FF') or '\u3099' or '\u309A';
}
