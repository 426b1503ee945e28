using NodaTime;
using QorTrial.Application.Storage;
using QorTrial.Domain;
using QorTrial.Domain.Schedules;
using QorTrial.Trial.Views;

namespace QorTrial.Application.Participants;

/// <summary>Something that a participant has done, whatever their status is now.</summary>
public enum Passage
{
    Enrolled,

    /// <summary>Includes those who are still followed up, and not those who were reinstated.</summary>
    Withdrew,

    Randomised,

    /// <summary>Enrolled, and not randomised.</summary>
    NotRandomised,

    RandomisedInError,
}

/// <summary>The people behind a figure of the flow or of enrollment. Each member that is given narrows them.</summary>
/// <param name="Criterion">They were excluded, and failed this one.</param>
/// <param name="Reason">They withdrew for this one.</param>
/// <param name="From">The first date of enrollment that counts.</param>
/// <param name="Until">The last.</param>
public sealed record Cohort(
    Passage? Only = null,
    string? Criterion = null,
    string? Reason = null,
    LocalDate? From = null,
    LocalDate? Until = null
)
{
    internal RowFilter<ParticipantItem> Narrow(RowFilter<ParticipantItem> filter) =>
        (
            Only switch
            {
                Passage.Enrolled => filter.Where("data -> 'item' ->> 'enrolledOn' is not null", row =>
                    row.Item.EnrolledOn is not null
                ),
                Passage.Withdrew => filter.Where("data -> 'item' ->> 'withdrawal' is not null", row =>
                    row.Item.Withdrawal is not null
                ),
                Passage.Randomised => filter.Where("data -> 'item' ->> 'randomisationNumber' is not null", row =>
                    row.Item.RandomisationNumber is not null
                ),
                Passage.NotRandomised => filter.Where(
                    "data -> 'item' ->> 'enrolledOn' is not null and data -> 'item' ->> 'randomisationNumber' is null",
                    row => row.Item is { EnrolledOn: not null, RandomisationNumber: null }
                ),
                Passage.RandomisedInError => filter.Where("data -> 'item' ->> 'randomisedInError' = 'true'", row =>
                    row.Item.RandomisedInError
                ),
                _ => filter,
            }
        )
            .WhereState(Criterion is null ? null : ParticipantStatus.Excluded.Name())
            .WhereGiven(
                "jsonb_exists(data -> 'item' -> 'failedCriteria', ?)",
                row => row.Item.FailedCriteria.Contains(Criterion),
                Criterion
            )
            .WhereGiven(
                "data -> 'item' -> 'withdrawal' ->> 'reason' = ?",
                row => row.Item.Withdrawal?.Reason == Reason,
                Reason
            )
            .WhereGiven("data -> 'item' ->> 'enrolledOn' >= ?", row => row.Item.EnrolledOn >= From, From?.Iso())
            .WhereGiven("data -> 'item' ->> 'enrolledOn' <= ?", row => row.Item.EnrolledOn <= Until, Until?.Iso());
}
