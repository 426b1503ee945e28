using NodaTime;
using QorTrial.Application.Views;
using QorTrial.Domain;
using QorTrial.Domain.Participants;

namespace QorTrial.Application.Flow;

/// <param name="Days">The site-local dates on which someone was enrolled, in order.</param>
/// <param name="Sites">Each person counts at their present site, as in the flow.</param>
public sealed record EnrollmentReport(
    IReadOnlyList<(LocalDate Date, long Count)> Days,
    IReadOnlyList<(string Site, long Count)> Sites
) : ViewAnswer;

public sealed class EnrollmentQuery(ViewReader views)
{
    internal const string View = "enrollment";

    public Task<EnrollmentReport> GetAsync(Selection selection, CancellationToken cancellation) =>
        views.FromTalliesAsync(
            View,
            selection,
            sites => new EnrollmentReport(
                [
                    .. Tally
                        .Sum(sites.Select(site => site.Tally))
                        .Counts.Select(day => (Dates.Parse(day.Key)!.Value, (long)day.Value))
                        .Order(),
                ],
                [.. sites.Select(site => (site.Site, site.Tally.Counts.Values.Sum(count => (long)count)))]
            ),
            cancellation
        );

    internal static IEnumerable<Count> CountsOf(Casebook casebook) =>
        casebook.Participant.EnrolledOn is { } date ? [new(casebook.Participant.Site, date.Iso(), 1)] : [];
}
