using NodaTime;

namespace QorTrial.Application.Exports.Source;

/// <summary>One value of a table: a text, a number, a date or, by default, a blank.</summary>
internal readonly record struct Cell(string? Text, decimal? Number, LocalDate? Date)
{
    /// <summary>True for a text that may look like a signed number, and must then be written as it is.</summary>
    public bool IsCode { get; init; }

    public static implicit operator Cell(string? text) => new(text, null, null);

    public static implicit operator Cell(decimal? number) => new(null, number, null);

    public static implicit operator Cell(LocalDate? date) => new(null, null, date);

    public static Cell Of(bool? flag) =>
        flag switch
        {
            true => "yes",
            false => "no",
            null => null,
        };

    public static Cell Of(Instant? instant) => instant is { } known ? ExportText.Of(known) : null;

    public static Cell Code(string? code) => new(code, null, null) { IsCode = true };

    public static Cell Count(int? number) => new(null, number, null);
}
