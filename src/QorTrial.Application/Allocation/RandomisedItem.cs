using QorTrial.Application.Storage;
using QorTrial.Application.Views;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Schedules;

namespace QorTrial.Application.Allocation;

/// <summary>A randomised participant, in the list that is ordered by their numbers.</summary>
/// <param name="Site">Where they are now.</param>
/// <param name="Arm">The stored row of a double-blind study never has it.</param>
/// <param name="WithdrawnBy">The reason that ended their follow-up, if one has.</param>
internal sealed record RandomisedItem(
    string Participant,
    string Site,
    int Number,
    string? Arm,
    IReadOnlyDictionary<string, string> Strata,
    ParticipantStatus Status,
    string? WithdrawnBy,
    bool InError,
    bool Unblinded
)
{
    public static IEnumerable<Row<RandomisedItem>> RowsOf(Casebook casebook)
    {
        var (participant, study) = (casebook.Participant, casebook.Study.Id);
        if (participant.Randomisation is { } drawn)
        {
            var status = casebook.Schedule.Status;
            yield return new(
                $"{study}/{drawn.Number:D10}",
                study,
                participant.Site,
                status.Name(),
                new(
                    participant.Id,
                    participant.Site,
                    drawn.Number,
                    drawn.Arm,
                    drawn.Strata,
                    status,
                    participant.Withdrawal?.Reason,
                    drawn.Error is not null,
                    drawn.UnblindedAt is not null
                )
            );
        }
    }
}
