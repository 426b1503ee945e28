using NodaTime;
using QorTrial.Application.Exports.Source;

namespace QorTrial.Application.Exports.Sdtm;

/// <param name="DataType">As Dataset-JSON names it.</param>
/// <param name="IsKey">True if it tells one participant's records apart.</param>
internal sealed record Variable(string Name, string Label, string DataType = "string", bool IsKey = false)
{
    public static readonly Variable VisitNumber = new("VISITNUM", "Visit Number", "float");
    public static readonly Variable Visit = new("VISIT", "Visit Name");

    public bool IsNumeric => DataType is "integer" or "float";
}

/// <summary>One dataset, after the SDTM Implementation Guide 3.4.</summary>
/// <param name="Variables">
/// Those after the study, the domain, the participant and the sequence number, which <see cref="Dataset"/> adds.
/// </param>
internal sealed record SdtmDomain(
    string Name,
    string Label,
    IReadOnlyList<Variable> Variables,
    Func<ExportedParticipant, IEnumerable<Cell[]>> RowsOf
)
{
    public bool IsSequenced { get; init; } = true;

    /// <summary>The day of enrollment is day 1, and the day before it is day −1. Blank without either date.</summary>
    public static Cell StudyDay(ExportedParticipant exported, LocalDate? date) =>
        Cell.Count(
            exported.IsOurs && exported.Participant.EnrolledOn is { } start && date is { } day
                ? Period.DaysBetween(start, day) + (day < start ? 0 : 1)
                : null
        );

    /// <summary>For names that SDTM limits. It never splits a surrogate pair.</summary>
    public static string Shorten(string text, int most) =>
        text.Length <= most ? text : text[..(char.IsHighSurrogate(text[most - 1]) ? most - 1 : most)].TrimEnd();
}
