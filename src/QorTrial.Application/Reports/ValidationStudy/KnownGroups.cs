using QorTrial.Statistics;

namespace QorTrial.Application.Reports.ValidationStudy;

/// <summary>One scale, between the groups that one field makes.</summary>
public sealed record KnownGroups(
    string Field,
    string Scale,
    IReadOnlyList<GroupScores> Groups,
    TestResult MannWhitney,
    TestResult KruskalWallis
)
{
    internal static KnownGroups Of(
        List<Subject> subjects,
        ReportedField field,
        string scale,
        Func<Subject, double?> score
    )
    {
        var byCategory = subjects.ToLookup(subject => subject.Category(field.Field));
        var groups = field
            .Categories!.Select(category => (Category: category, Scores: byCategory[category].Values(score)))
            .ToList();
        var filled = groups.Select(group => group.Scores).Where(scores => scores.Length > 0).ToList();
        return new(
            field.Field.Name,
            scale,
            groups.ConvertAll(group => new GroupScores(group.Category, Summary.Of(group.Scores))),
            filled.Count > 2
                ? TestResult.Undefined(
                    Figure.Undefined("There are more than two groups.", filled.Sum(scores => scores.Length))
                )
                : RankTests.MannWhitney(filled.ElementAtOrDefault(0) ?? [], filled.ElementAtOrDefault(1) ?? []),
            RankTests.KruskalWallis(filled)
        );
    }
}

public sealed record GroupScores(string Category, Summary Scores);
