using JasperFx.Events;
using NodaTime;
using QorTrial.Application.Views;
using QorTrial.Domain.Deviations;
using QorTrial.Domain.Instruments;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Participants.Events;
using QorTrial.Domain.Schedules;

namespace QorTrial.Application.Exports.Source;

/// <summary>
/// What an export may show of one participant. When a participant moves, their forms and deviations stay with the site
/// where they arose, and all else goes to the new site.
/// </summary>
internal sealed class ExportedParticipant(Casebook casebook, IReadOnlyList<IEvent> events, Selection selection)
{
    public Casebook Casebook => casebook;

    public Participant Participant => casebook.Participant;

    public IReadOnlyList<IEvent> Events => events;

    /// <summary>
    /// False for one who has moved to a site outside the selection: only their id, forms and deviations may then be
    /// told.
    /// </summary>
    public bool IsOurs => selection.Covers(Participant.Site);

    /// <summary>Their latest site within the selection.</summary>
    public string Site => Participant.Placements.Last(placement => selection.Covers(placement.Site)).Site;

    /// <summary>The scheduled forms, and then the received forms of unscheduled visits and the rows of logs.</summary>
    public IEnumerable<ScheduledForm> Forms =>
        casebook
            .Schedule.Forms.Concat(casebook.Schedule.Repeats)
            .Where(form => selection.Covers(form.Site) && (selection.Instrument ?? form.Instrument) == form.Instrument);

    public IEnumerable<Deviation> Deviations =>
        Participant.Deviations.Where(deviation =>
            deviation.State != DeviationState.Retracted && selection.Covers(deviation.Finding.Site)
        );

    /// <summary>The definition that scored it.</summary>
    public Instrument InstrumentOf(Submission submission) =>
        casebook.Study.Version(submission.ProtocolVersion).Instruments[submission.Instrument];

    /// <summary>Null for a form that has no time.</summary>
    public OffsetDateTime? SiteTimeOf(Submission submission) =>
        submission.Completed.At?.InZone(casebook.Study.ZoneOf(submission.Site)).ToOffsetDateTime();

    /// <summary>
    /// Null unless staff's mark stands. It has no force on a form that has since become planned or not expected.
    /// </summary>
    public string? MissedReasonOf(ScheduledForm form) =>
        form.Status == FormStatus.Missed && Participant.MarkedMissed.Contains(form.Id)
            ? Facts<VisitMarkedMissed>()
                .Last(marked => marked.Visit == form.Visit.Id && marked.Instruments.Contains(form.Instrument))
                .Reason.Value
            : null;

    public bool IsAfterWithdrawal(ScheduledForm form) =>
        Deviations.Any(deviation =>
            deviation.Finding is { Kind: DeviationKind.AfterWithdrawal } finding
            && finding.Visit == form.Visit.Id
            && finding.Instruments.Contains(form.Instrument)
        );

    public string? NoteOn(Withdrawal withdrawal) =>
        Facts<ParticipantWithdrawn>()
            .Last(left => (left.Date, left.Reason) == (withdrawal.Date, withdrawal.Reason))
            .Note?.Value;

    public bool WasCorrected(Submission submission) =>
        Facts<FormCorrected>().Any(corrected => corrected.Submission == submission.Id);

    private IEnumerable<T> Facts<T>() => events.Select(stored => stored.Data).OfType<T>();
}
