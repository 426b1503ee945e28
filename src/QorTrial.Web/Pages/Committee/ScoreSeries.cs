using QorTrial.Application.Scores;
using QorTrial.Domain.Instruments;
using QorTrial.Domain.Studies;
using QorTrial.Statistics;
using QorTrial.Web.Pages.Participants;

namespace QorTrial.Web.Pages.Committee;

/// <param name="Margin">Half the width of the 95% confidence interval; null below two forms.</param>
public sealed record VisitMean(ScoreSummary Summary, double? Margin);

/// <summary>One scale's means over the visits.</summary>
public sealed record ScoreSeries(Instrument Instrument, Scale Scale, IReadOnlyList<VisitMean> Visits)
{
    public bool IsHeadline => Trajectory.HeadlinesOf(Instrument).Any(scale => scale.Id == Scale.Id);

    /// <summary>Only scales that have been scored, each as the latest version that has it defines it.</summary>
    public static List<ScoreSeries> AllOf(Study study, IEnumerable<ScoreSummary> summaries) =>
        [
            .. from summary in summaries
            group summary by (summary.Instrument, summary.Scale) into visits
            where visits.Any(visit => visit.N > 0)
            let instrument = study
                .Versions.Select(protocol => protocol.Instruments.GetValueOrDefault(visits.Key.Instrument))
                .OfType<Instrument>()
                .Last(known => known.ScoreScales.Any(scale => scale.Id == visits.Key.Scale))
            select new ScoreSeries(
                instrument,
                instrument.ScoreScales.First(scale => scale.Id == visits.Key.Scale),
                [.. visits.Select(visit => new VisitMean(visit, MeanInterval.Margin(visit.N, visit.Sd)))]
            ),
        ];
}
