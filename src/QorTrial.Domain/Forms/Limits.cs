using NodaTime;
using QorTrial.Domain.Protocols;

namespace QorTrial.Domain.Forms;

/// <summary>
/// The least and the greatest value of an item, both inclusive. Each is a number, an ISO date or time, the text
/// <see cref="Today"/>, or null for no limit.
/// </summary>
internal sealed record Limits(FieldValue? Min, FieldValue? Max)
{
    public const string Today = "today";

    public static readonly Limits None = new(null, null);

    public bool IsBelow(FieldValue value, LocalDate today) => Compare(value, Min, today) < 0;

    public bool IsAbove(FieldValue value, LocalDate today) => Compare(value, Max, today) > 0;

    public bool Excludes(FieldValue value, LocalDate today) => IsBelow(value, today) || IsAbove(value, today);

    /// <summary>"35 to 200 kg", "at most today".</summary>
    public string Describe(string? unit) =>
        (
            Min is null ? $"at most {Show(Max)}"
            : Max is null ? $"at least {Show(Min)}"
            : $"{Show(Min)} to {Show(Max)}"
        ) + (unit is null ? "" : $" {unit}");

    public static string Show(FieldValue? limit) => limit?.Text ?? $"{limit}";

    /// <summary>
    /// Dates and times are compared only as far as both are known. A partial date is therefore outside a limit only if
    /// every day that it could mean is.
    /// </summary>
    public static int Compare(FieldValue value, FieldValue? limit, LocalDate today) =>
        (value, limit) switch
        {
            ({ Number: { } number }, { Number: { } other }) => number.CompareTo(other),
            ({ Text: { } text }, { Text: { } named }) when (named == Today ? today.Iso() : named) is var other =>
                string.CompareOrdinal(text, 0, other, 0, Math.Min(text.Length, other.Length)),
            _ => 0,
        };
}
