using NodaTime;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Studies;

namespace QorTrial.Domain.Schedules;

public enum ParticipantStatus
{
    Excluded,
    Eligible,
    Active,
    Withdrawn,

    /// <summary>Every scheduled form was received.</summary>
    Completed,

    /// <summary>Nothing is outstanding, and at least one form was not received.</summary>
    Incomplete,
}

/// <summary>
/// Where a participant and each of their forms stand at one moment. It has no forms before enrollment.
/// </summary>
public sealed record Schedule(ParticipantStatus Status, IReadOnlyList<ScheduledForm> Forms)
{
    /// <summary>
    /// The received forms of unscheduled visits, and then the rows of logs. They are never expected, so they stand
    /// apart from <see cref="Forms"/>.
    /// </summary>
    internal IReadOnlyList<ScheduledForm> Repeats { get; private init; } = [];

    /// <summary>The forms of all visits, and the rows of logs.</summary>
    internal IEnumerable<ScheduledForm> AllForms => Forms.Concat(Repeats);

    /// <summary>The forms of all visits, scheduled or not.</summary>
    internal IEnumerable<ScheduledForm> VisitForms => Forms.Concat(Repeats.Where(form => form.Visit.Id != ""));

    /// <summary>A log's rows that are not voided, by their numbers.</summary>
    internal IEnumerable<Submission> RowsOf(string log) =>
        Repeats.Where(form => form.Visit.Id == "" && form.Instrument == log).Select(form => form.Submission!);

    public static Schedule Of(Study study, Participant participant, Instant now)
    {
        if (participant.EnrolledOn is null)
        {
            return new(
                participant.FailedCriteria.Count > 0 ? ParticipantStatus.Excluded : ParticipantStatus.Eligible,
                []
            );
        }

        var judge = new FormJudge(study, participant, now);
        var forms = judge.Forms();
        var status =
            participant.Withdrawal is not null ? ParticipantStatus.Withdrawn
            : forms.Any(form => form.IsOutstanding) ? ParticipantStatus.Active
            : forms.All(form => form.Submission is not null) ? ParticipantStatus.Completed
            : ParticipantStatus.Incomplete;
        return new(status, forms) { Repeats = judge.Repeats() };
    }

    public ScheduledForm? Find(FormId id) =>
        (id.Occurrence == 0 ? Forms : Repeats).FirstOrDefault(form => form.Id == id);

    /// <summary>The coming instants at which time alone makes a form missed.</summary>
    public IEnumerable<Instant> Deadlines() =>
        Forms.Where(form => form.IsOutstanding).Select(form => form.MissedFrom).OfType<Instant>().Distinct();
}
