using NodaTime;
using QorTrial.Domain.Protocols;
using QorTrial.Statistics;

namespace QorTrial.Application.Reports.ValidationStudy;

public enum Population
{
    /// <summary>Those from whom every scheduled form was received.</summary>
    Completers,

    /// <summary>Everyone enrolled, in each figure for which they have the data.</summary>
    Available,
}

/// <param name="Components">Null keeps those with an eigenvalue over 1.</param>
public sealed record ValidationOptions(
    ComparedVisits Visits,
    Population Population = Population.Completers,
    int? Components = null
);

/// <summary>The analysis of a validation study, as docs/validation-report.md describes it.</summary>
/// <param name="N">The people in the population.</param>
/// <param name="Notes">What a reader must know before relying on the figures.</param>
/// <param name="Analysis">At the analysed visit, as are the known groups.</param>
public sealed record ValidationReport(
    string Study,
    bool Synthetic,
    Instant AsOf,
    IReadOnlyList<string> Sites,
    InstrumentOutline Instrument,
    Population Population,
    int N,
    ComparedVisits Visits,
    IReadOnlyList<string> Notes,
    Demographics Demographics,
    Feasibility Feasibility,
    IReadOnlyList<VisitScores> Scores,
    VisitComparison<ScaleChange> Responsiveness,
    VisitAnalysis Analysis,
    VisitComparison<ScaleAgreement> TestRetest,
    IReadOnlyList<Comparator> Convergent,
    IReadOnlyList<KnownGroups> KnownGroups
);

public sealed record VisitScores(string Visit, IReadOnlyList<ScaleDistribution> Scales);

/// <param name="Scales">Null, with the reason, when there are no two visits to compare.</param>
public sealed record VisitComparison<T>(IReadOnlyList<T>? Scales, string? Reason);

public sealed record ScaleChange(string Scale, Responsiveness Statistics);

public sealed record ScaleAgreement(string Scale, Agreement Statistics, IReadOnlyList<AgreementPoint> Points)
{
    internal static ScaleAgreement Of(string scale, IReadOnlyList<Pair> pairs) =>
        new(
            scale,
            Agreement.Of(pairs),
            [
                .. pairs
                    .CountBy(pair => (pair.Mean, pair.Difference))
                    .OrderBy(point => point.Key)
                    .Select(point => new AgreementPoint(point.Key.Mean, point.Key.Difference, point.Value)),
            ]
        );
}

/// <summary>A point of the Bland–Altman plot, and how many people lie on it.</summary>
public sealed record AgreementPoint(double Mean, double Difference, int N);
