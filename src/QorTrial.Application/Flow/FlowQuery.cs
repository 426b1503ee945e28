using QorTrial.Application.Storage;
using QorTrial.Application.Views;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Schedules;
using QorTrial.Trial.Views;

namespace QorTrial.Application.Flow;

/// <summary>The participant flow. Each person counts once, by their latest screening.</summary>
/// <param name="ExcludedBy">Every failed criterion counts, so these may add up to more than the excluded.</param>
public sealed record FlowReport(
    long Excluded,
    long Eligible,
    long Active,
    long Withdrawn,
    long Completed,
    long Incomplete,
    IReadOnlyDictionary<string, long> ExcludedBy,
    IReadOnlyDictionary<string, long> WithdrawnBy
) : ViewAnswer
{
    public long Screened => Excluded + Eligible + Enrolled;

    public long Enrolled => Active + Withdrawn + Completed + Incomplete;

    public double? CompletionRate => Rate.Of(Completed, Enrolled);

    public double? RecruitmentRate => Rate.Of(Enrolled, Screened);
}

public sealed class FlowQuery(ViewReader views)
{
    internal const string View = "flow";
    private const string ExcludedBy = "excludedBy/";
    private const string WithdrawnBy = "withdrawnBy/";

    public Task<FlowReport> GetAsync(Selection selection, CancellationToken cancellation) =>
        views.FromTalliesAsync(
            View,
            selection,
            sites => Report(Tally.Sum(sites.Select(site => site.Tally))),
            cancellation
        );

    internal static IEnumerable<Count> CountsOf(Casebook casebook)
    {
        var (participant, status) = (casebook.Participant, casebook.Schedule.Status);
        IEnumerable<string> causes =
            status == ParticipantStatus.Excluded
                ? participant.FailedCriteria.Select(criterion => ExcludedBy + criterion)
            : participant.Withdrawal is { } withdrawal ? [WithdrawnBy + withdrawal.Reason]
            : [];
        return causes.Append(status.Name()).Select(key => new Count(participant.Site, key, 1));
    }

    private static FlowReport Report(Tally tally)
    {
        long Of(ParticipantStatus status) => (long)tally[status.Name()];
        SortedDictionary<string, long> By(string prefix) =>
            new(
                tally
                    .Counts.Where(count => count.Key.StartsWith(prefix, StringComparison.Ordinal))
                    .ToDictionary(count => count.Key[prefix.Length..], count => (long)count.Value),
                StringComparer.Ordinal
            );

        return new(
            Of(ParticipantStatus.Excluded),
            Of(ParticipantStatus.Eligible),
            Of(ParticipantStatus.Active),
            Of(ParticipantStatus.Withdrawn),
            Of(ParticipantStatus.Completed),
            Of(ParticipantStatus.Incomplete),
            By(ExcludedBy),
            By(WithdrawnBy)
        );
    }
}
