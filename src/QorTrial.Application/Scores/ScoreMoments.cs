using System.Numerics;
using QorTrial.Application.Views;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Schedules;

namespace QorTrial.Application.Scores;

/// <param name="N">The forms for which this scale could be scored.</param>
/// <param name="Sd">The sample standard deviation; null below two forms.</param>
public sealed record ScoreSummary(string Visit, string Instrument, string Scale, long N, double? Mean, double? Sd);

/// <summary>
/// Each scale's count, sum and sum of squares, in whole units of a score's last decimal place, so that nothing is lost
/// to rounding.
/// </summary>
internal static class ScoreMoments
{
    public const string View = "scores";
    private const long UnitsInOne = 1_000_000_000_000_000;

    public static IEnumerable<Count> CountsOf(Casebook casebook)
    {
        foreach (var submission in casebook.Participant.CurrentSubmissions.Where(form => form.Occurrence == 0))
        {
            foreach (var (scale, score) in submission.Scores)
            {
                if (score is { } value)
                {
                    var (key, units) = (
                        Key(new(submission.Visit, submission.Instrument), scale),
                        ((BigInteger)value * UnitsInOne) + (BigInteger)(value % 1 * UnitsInOne)
                    );
                    yield return new(submission.Site, key + "n", 1);
                    yield return new(submission.Site, key + "sum", units);
                    yield return new(submission.Site, key + "squares", units * units);
                }
            }
        }
    }

    public static ScoreSummary Summarize(Tally tally, FormId form, string scale)
    {
        var key = Key(form, scale);
        var (n, sum, squares) = (tally[key + "n"], tally[key + "sum"], tally[key + "squares"]);
        return new(
            form.Visit,
            form.Instrument,
            scale,
            (long)n,
            n > 0 ? Divide(sum, n * UnitsInOne) : null,
            n > 1 ? Math.Sqrt(Divide((n * squares) - (sum * sum), n * (n - 1) * UnitsInOne * UnitsInOne)) : null
        );
    }

    /// <summary>Exact when the quotient is a whole number.</summary>
    private static double Divide(BigInteger dividend, BigInteger divisor) =>
        (double)BigInteger.DivRem(dividend, divisor, out var remainder) + ((double)remainder / (double)divisor);

    private static string Key(FormId form, string scale) => $"{form.Visit}/{form.Instrument}/{scale}/";
}
