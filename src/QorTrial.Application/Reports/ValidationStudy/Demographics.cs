using QorTrial.Statistics;

namespace QorTrial.Application.Reports.ValidationStudy;

public sealed record Demographics(Characteristics Overall, IReadOnlyList<Characteristics> Sites)
{
    internal static Demographics Of(List<Subject> subjects, List<ReportedField> fields, IEnumerable<string> sites)
    {
        Characteristics Describe(string? site, List<Subject> people) =>
            new(site, people.Count, fields.ConvertAll(field => FieldSummary.Of(field, people)));
        return new(
            Describe(null, subjects),
            [.. sites.Select(site => Describe(site, subjects.FindAll(subject => subject.Site == site)))]
        );
    }
}

public sealed record Characteristics(string? Site, int N, IReadOnlyList<FieldSummary> Fields);

/// <summary>A number has the summary, and a choice or a flag the categories.</summary>
/// <param name="N">The people who have a value.</param>
public sealed record FieldSummary(
    string Field,
    string? Unit,
    int N,
    Summary? Summary,
    IReadOnlyList<CategoryCount>? Categories
)
{
    internal static FieldSummary Of(ReportedField reported, List<Subject> people)
    {
        var field = reported.Field;
        if (reported.Categories is null)
        {
            var summary = Summary.Of(people.Values(Subject.Number(field)));
            return new(field.Name, field.Unit, summary.N, summary, null);
        }

        var given = people.Select(person => person.Category(field)).OfType<string>().ToList();
        CategoryCount Count(string category, int count) => new(category, count, Figure.Share(count, given.Count));
        return new(
            field.Name,
            null,
            given.Count,
            null,
            [.. reported.Categories.Select(category => Count(category, given.Count(value => value == category)))]
        );
    }
}

public sealed record CategoryCount(string Category, int Count, Figure Share);
