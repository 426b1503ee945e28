using NodaTime;
using QorTrial.Application.Deviations;
using QorTrial.Application.Monitoring;
using QorTrial.Domain.Deviations;
using QorTrial.Domain.Monitoring;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Protocols;
using QorTrial.Domain.Schedules;

namespace QorTrial.Application.Participants;

/// <summary>A participant, their schedule and their standing deviations, as of now.</summary>
/// <param name="Locked">The participant's own lock. The study has another.</param>
public sealed record ParticipantView(
    string Id,
    string Site,
    ParticipantStatus Status,
    int ProtocolVersion,
    LocalDate ScreenedOn,
    IReadOnlyList<string> FailedCriteria,
    IReadOnlyDictionary<string, FieldValue> Fields,
    IReadOnlyList<Consent> Consents,
    LocalDate? EnrolledOn,
    IReadOnlyDictionary<string, MilestoneDate> Milestones,
    IReadOnlyList<Withdrawal> Withdrawals,
    IReadOnlyList<FormView> Forms,
    IReadOnlyList<DeviationItem> Deviations,
    IReadOnlyList<SiteMove> Moves,
    IReadOnlyList<QueryItem> Queries,
    IReadOnlyList<Signature> Signatures,
    bool Locked
) : Receipt
{
    public static ParticipantView Of(Casebook casebook)
    {
        var participant = casebook.Participant;
        return new(
            participant.Id,
            participant.Site,
            casebook.Schedule.Status,
            participant.ProtocolVersion,
            participant.ScreenedOn,
            participant.FailedCriteria,
            participant.Fields,
            participant.Consents,
            participant.EnrolledOn,
            participant.Milestones,
            participant.Withdrawals,
            [.. casebook.Schedule.Forms.Select(FormView.Of)],
            [
                .. participant
                    .Deviations.Where(deviation => deviation.State != DeviationState.Retracted)
                    .Select(deviation => DeviationItem.Of(participant, deviation)),
            ],
            [
                .. participant.Placements.Zip(participant.Placements.Skip(1), (left, joined) =>
                    new SiteMove(left.Site, joined.Site, joined.From)
                ),
            ],
            [.. participant.Queries.Select(query => QueryItem.Of(participant, query))],
            participant.Signatures,
            participant.Locked
        );
    }
}

public sealed record SiteMove(string From, string To, LocalDate Date);

/// <param name="Opens">The first instant inside the window.</param>
/// <param name="Closes">The first instant after the window.</param>
/// <param name="Planned">True while the window rests on a date that is only planned.</param>
/// <param name="CompletedAt">An instant in UTC, or a site-local date for a form that has no time.</param>
public sealed record FormView(
    string Visit,
    string Instrument,
    FormStatus Status,
    Instant? Opens,
    Instant? Closes,
    bool Planned,
    string? Submission,
    string? CompletedAt,
    bool TimeUnverified,
    IReadOnlyDictionary<string, decimal?>? Scores,
    IReadOnlyDictionary<string, string>? ScoreNotes,
    IReadOnlyDictionary<string, decimal>? Answers
)
{
    internal static FormView Of(ScheduledForm form) =>
        new(
            form.Visit.Id,
            form.Instrument,
            form.Status,
            form.Window?.Opens,
            form.Window?.Closes,
            form.Planned,
            form.Submission?.Id,
            form.Submission?.Completed.ToString(),
            form.TimeUnverified,
            form.Submission?.Scores,
            form.Submission?.ScoreNotes,
            form.Submission?.Answers
        );
}
