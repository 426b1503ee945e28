using System.Globalization;
using QorTrial.Domain.Forms;

namespace QorTrial.Domain.Protocols;

/// <summary>
/// The value of a field or of any other item. It is exactly one of a number, a flag, a text, a list of codes, or the
/// digest that stands for an identifying value. A choice's code and ISO dates and times are texts.
/// </summary>
public sealed record FieldValue
{
    /// <summary>Nearly every answer to a questionnaire is one of these, so they are made only once.</summary>
    private static readonly FieldValue[] SmallNumbers =
    [
        .. Enumerable.Range(0, 101).Select(number => new FieldValue { Number = number }),
    ];

    private FieldValue() { }

    public decimal? Number { get; private init; }
    public bool? Flag { get; private init; }
    public string? Text { get; private init; }

    /// <summary>The ticked options of a <c>choices</c> item. Empty says "none of these".</summary>
    internal IReadOnlyList<string>? Codes { get; private init; }

    /// <summary>Stands for an identifying value, and is all that JSON and events hold of it.</summary>
    internal string? Digest { get; private init; }

    /// <summary>What the digest stands for. Null if it was erased, or was not loaded for this reader.</summary>
    internal Secret? Secret { get; init; }

    /// <summary>The value itself, also of an identifying item; null where that cannot be read.</summary>
    internal FieldValue? Plain => Digest is null ? this : Secret?.Value;

    public static FieldValue Of(decimal number) =>
        number is { Scale: 0 } and >= 0 and <= 100 ? SmallNumbers[(int)number] : new() { Number = number };

    public static FieldValue Of(bool flag) => new() { Flag = flag };

    public static FieldValue Of(string text) => new() { Text = text };

    internal static FieldValue OfCodes(IEnumerable<string> codes) => new() { Codes = [.. codes] };

    internal static FieldValue OfDigest(string digest) => new() { Digest = digest };

    public bool Equals(FieldValue? other) =>
        other is not null
        && (Number, Flag, Text, Digest) == (other.Number, other.Flag, other.Text, other.Digest)
        && (Codes is null ? other.Codes is null : other.Codes?.SequenceEqual(Codes) == true);

    public override int GetHashCode() => HashCode.Combine(Number, Flag, Text, Digest, Codes?.Count);

    /// <summary>As a message shows it: texts are quoted, and an identifying value is never given away.</summary>
    public override string ToString() =>
        this switch
        {
            { Number: { } number } => number.ToString(CultureInfo.InvariantCulture),
            { Flag: { } flag } => flag ? "true" : "false",
            { Codes: { } codes } => $"the list {Quote.Of(string.Join(", ", codes))}",
            { Digest: not null } => "(identifying)",
            _ => Quote.Of(Text),
        };
}
