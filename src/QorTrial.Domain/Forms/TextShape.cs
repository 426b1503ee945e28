using System.Text.RegularExpressions;

namespace QorTrial.Domain.Forms;

/// <summary>What a text must look like: an item's <c>format</c> or <c>pattern</c>.</summary>
/// <param name="pattern">Matched against the whole text, in time that grows only with the text's length.</param>
/// <param name="expected">Completes "Expected …".</param>
/// <exception cref="ArgumentException">The pattern is no regular expression.</exception>
/// <exception cref="NotSupportedException">It cannot be matched without backtracking.</exception>
internal sealed class TextShape(string pattern, string expected, TextFormat? format = null)
{
    private static readonly Lazy<TextShape> Email = new(() =>
        new(@"[^@\s]+@[^@\s.]+(\.[^@\s.]+)+", "an email address, such as name@example.org", TextFormat.Email)
    );

    private static readonly Lazy<TextShape> Phone = new(() =>
        new(@"\+?([ ()./-]*[0-9]){4,}[ )]*(([xX#]|ext\.?) *[0-9]+)?", "a telephone number", TextFormat.Phone)
    );

    // The pattern is first parsed alone, so that a stray bracket in it cannot close the group around it.
    private readonly Regex whole = new($@"\A(?:{new Regex(pattern)})\z", RegexOptions.NonBacktracking);

    public string Pattern => pattern;
    public string Expected => expected;

    /// <summary>Null for a protocol's own pattern.</summary>
    public TextFormat? Format => format;

    public static TextShape Of(TextFormat format) => (format == TextFormat.Email ? Email : Phone).Value;

    public bool Fits(string text) => whole.IsMatch(text);
}

internal enum TextFormat
{
    Email,
    Phone,
}
