namespace QorTrial.Statistics.Outliers;

/// <summary>
/// The normal score of each group's rate, scaled by the spread among the groups, as the R package gsm computes it.
/// </summary>
public static class OverdispersedScores
{
    /// <summary>Null for a group with no exposure. Where nothing varies, every score is 0.</summary>
    /// <param name="binary">True when each unit of exposure has at most one event; false for a Poisson rate.</param>
    public static double?[] Of(IReadOnlyList<(long Events, long Exposure)> groups, bool binary)
    {
        var exposed = groups.Where(group => group.Exposure > 0).ToList();
        var overall = (double)exposed.Sum(group => group.Events) / exposed.Sum(group => group.Exposure);
        var variance = binary ? overall * (1 - overall) : overall;
        double Z((long Events, long Exposure) group) =>
            variance == 0
                ? 0
                : (((double)group.Events / group.Exposure) - overall) / Math.Sqrt(variance / group.Exposure);

        var spread = exposed.Count == 0 ? 0 : Math.Sqrt(exposed.Average(group => Z(group) * Z(group)));
        return
        [
            .. groups.Select(group =>
                group.Exposure == 0 ? (double?)null
                : spread == 0 ? 0
                : Z(group) / spread
            ),
        ];
    }
}
