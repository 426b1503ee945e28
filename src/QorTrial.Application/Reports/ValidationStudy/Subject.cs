using QorTrial.Domain.Protocols;
using QorTrial.Domain.Schedules;
using QorTrial.Statistics;

namespace QorTrial.Application.Reports.ValidationStudy;

/// <summary>What the report keeps of one person in its population.</summary>
internal sealed record Subject(
    string Site,
    IReadOnlyDictionary<string, FieldValue> Fields,
    Dictionary<FormId, IReadOnlyDictionary<string, decimal?>> Scores
)
{
    public static Func<Subject, double?> Score(string visit, string instrument, string scale) =>
        subject => (double?)subject.Scores.GetValueOrDefault(new(visit, instrument))?.GetValueOrDefault(scale);

    public static Func<Subject, double?> Number(Field field) =>
        subject => (double?)subject.Fields.GetValueOrDefault(field.Name)?.Number;

    /// <summary>A choice's option, or yes or no.</summary>
    public string? Category(Field field) =>
        Fields.GetValueOrDefault(field.Name) is { } value && field.FaultOf(value) is null
            ? value.Text ?? (value.Flag == true ? "yes" : "no")
            : null;
}

internal static class Subjects
{
    public static double[] Values(this IEnumerable<Subject> subjects, Func<Subject, double?> measure) =>
        [.. subjects.Select(measure).OfType<double>()];

    /// <summary>Of those who have both.</summary>
    public static Pair[] Pairs(
        this IEnumerable<Subject> subjects,
        Func<Subject, double?> first,
        Func<Subject, double?> second
    ) =>
        [
            .. subjects
                .Select(subject => (first(subject), second(subject)) is ({ } a, { } b) ? new Pair(a, b) : (Pair?)null)
                .OfType<Pair>(),
        ];
}
