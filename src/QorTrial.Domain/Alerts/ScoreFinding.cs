using QorTrial.Domain.Instruments;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Protocols;

namespace QorTrial.Domain.Alerts;

/// <summary>A current submission whose score meets one of the protocol's score alerts.</summary>
/// <param name="Earlier">The score that it has worsened from.</param>
public sealed record ScoreFinding(ScoreRule Rule, Submission Submission, decimal Score, decimal? Earlier)
{
    /// <summary>
    /// Those that hold now and did not before. One protocol judges both, so that an amendment alerts on no old form.
    /// </summary>
    public static IEnumerable<ScoreFinding> NewIn(Casebook after, Participant before) =>
        Of(after, after.Participant)
            .ExceptBy(Of(after, before).Select(found => (found.Rule.Id, found.Submission.Id)), found =>
                (found.Rule.Id, found.Submission.Id)
            );

    private static IEnumerable<ScoreFinding> Of(Casebook casebook, Participant participant)
    {
        foreach (var rule in casebook.Protocol.Alerts.Scores)
        {
            var earlier = rule.Since is null ? null : participant.CurrentSubmission(new(rule.Since, rule.Instrument));
            var was = earlier?.Scores.GetValueOrDefault(rule.Scale);
            var worse =
                casebook.Protocol.Instruments[rule.Instrument].ScoreScales.First(scale => scale.Id == rule.Scale).Better
                == Direction.Lower
                    ? 1
                    : -1;
            foreach (
                var form in participant.CurrentSubmissions.Where(form =>
                    form.Instrument == rule.Instrument && rule.Visits?.Contains(form.Visit) != false
                )
            )
            {
                if (
                    form.Scores.GetValueOrDefault(rule.Scale) is { } score
                    && rule.Condition switch
                    {
                        ScoreCondition.AtLeast => score >= rule.Limit,
                        ScoreCondition.AtMost => score <= rule.Limit,
                        _ => (score - was) * worse > rule.Limit
                            && form.Completed.Latest(casebook.Zone) >= earlier!.Completed.Earliest(casebook.Zone),
                    }
                )
                {
                    yield return new(rule, form, score, was);
                }
            }
        }
    }
}
