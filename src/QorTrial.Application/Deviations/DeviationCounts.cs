using QorTrial.Application.Views;
using QorTrial.Domain.Deviations;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Protocols;

namespace QorTrial.Application.Deviations;

public sealed record DeviationCount(
    string Site,
    DeviationKind Kind,
    Severity Severity,
    DeviationState State,
    long Count
);

/// <summary>The deviations that stand, counted.</summary>
public sealed record DeviationReport(IReadOnlyList<DeviationCount> Counts) : ViewAnswer
{
    /// <summary>As many as the list has under that filter.</summary>
    public long Of(DeviationFilter filter, string? site = null) =>
        Counts
            .Where(count =>
                (site ?? count.Site) == count.Site
                && (filter.Kind ?? count.Kind) == count.Kind
                && (filter.Severity ?? count.Severity) == count.Severity
                && (filter.State ?? count.State) == count.State
            )
            .Sum(count => count.Count);
}

public sealed class DeviationCounts(ViewReader views)
{
    internal const string View = "deviations";

    public Task<DeviationReport> GetAsync(Selection selection, CancellationToken cancellation) =>
        views.FromTalliesAsync(
            View,
            selection,
            sites => new DeviationReport([
                .. from site in sites
                from count in site.Tally.Counts
                let parts = count.Key.Split('/')
                select new DeviationCount(
                    site.Site,
                    Enum.Parse<DeviationKind>(parts[0]),
                    Enum.Parse<Severity>(parts[1]),
                    Enum.Parse<DeviationState>(parts[2]),
                    (long)count.Value
                ),
            ]),
            cancellation
        );

    internal static IEnumerable<Count> CountsOf(Casebook casebook) =>
        casebook
            .Participant.Deviations.Where(deviation => deviation.State != DeviationState.Retracted)
            .Select(deviation => new Count(
                deviation.Finding.Site,
                $"{deviation.Finding.Kind}/{deviation.Finding.Severity}/{deviation.State}",
                1
            ));
}
