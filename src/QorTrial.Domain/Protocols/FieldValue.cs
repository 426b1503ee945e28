using System.Globalization;

namespace QorTrial.Domain.Protocols;

/// <summary>Exactly one of a number, a flag or a text. Choices and ISO dates are texts.</summary>
public sealed record FieldValue
{
    private FieldValue() { }

    public decimal? Number { get; private init; }

    public bool? Flag { get; private init; }

    public string? Text { get; private init; }

    public static FieldValue Of(decimal number) => new() { Number = number };

    public static FieldValue Of(bool flag) => new() { Flag = flag };

    public static FieldValue Of(string text) => new() { Text = text };

    /// <summary>As a message shows it: texts are quoted.</summary>
    public override string ToString() =>
        Number?.ToString(CultureInfo.InvariantCulture)
        ?? (Flag is { } flag ? (flag ? "true" : "false") : Quote.Of(Text));
}
