using QorTrial.Application.Allocation;
using QorTrial.Domain.Protocols;
using QorTrial.Domain.Schedules;

namespace QorTrial.Application.Flow;

/// <summary>What has become of some of those who were enrolled.</summary>
internal record GroupFlow(
    long Active,
    long Withdrawn,
    long Completed,
    long Incomplete,
    IReadOnlyDictionary<string, long> WithdrawnBy
)
{
    internal long Count => Active + Withdrawn + Completed + Incomplete;
}

/// <summary>The flow of those who were randomised to one arm.</summary>
/// <param name="InError">They stay in the arm, and so are also counted by their status.</param>
internal sealed record ArmFlow(
    string Id,
    string Label,
    long Active,
    long Withdrawn,
    long Completed,
    long Incomplete,
    IReadOnlyDictionary<string, long> WithdrawnBy,
    long InError
) : GroupFlow(Active, Withdrawn, Completed, Incomplete, WithdrawnBy)
{
    public long Allocated => Count;

    public static ArmFlow Of(Arm arm, IEnumerable<RandomisedItem> people)
    {
        long Of(ParticipantStatus status) => people.Count(person => person.Status == status);
        var reasons = people.Select(person => person.WithdrawnBy).OfType<string>().CountBy(reason => reason);
        return new(
            arm.Id,
            arm.Label,
            Of(ParticipantStatus.Active),
            Of(ParticipantStatus.Withdrawn),
            Of(ParticipantStatus.Completed),
            Of(ParticipantStatus.Incomplete),
            new SortedDictionary<string, long>(
                reasons.ToDictionary(reason => reason.Key, reason => (long)reason.Value),
                StringComparer.Ordinal
            ),
            people.Count(person => person.InError)
        );
    }
}

/// <summary>
/// Those who were enrolled in a study with arms, parted by whether they were randomised. It has no arm.
/// </summary>
/// <param name="InError">Of the randomised.</param>
internal sealed record PooledFlow(GroupFlow Randomised, GroupFlow NotRandomised, long InError);
