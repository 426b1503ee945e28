using QorTrial.Domain.Forms;
using QorTrial.Domain.Instruments;
using QorTrial.Domain.Protocols;
using QorTrial.Domain.Schedules;

namespace QorTrial.Domain.Participants.Commands;

/// <summary>A command about one form of an enrolled participant. For a row of a log, the visit is empty.</summary>
public abstract record FormCommand(string Visit, string Instrument) : ParticipantCommand
{
    /// <summary>Which time an unscheduled visit happened, or which row of a log is meant. Both count from 1.</summary>
    public int? Occurrence { get; init; }

    internal FormId Form => FormId.Of(Visit, Instrument, Occurrence);

    private protected Refusal NotSubmitted =>
        Visit == ""
            ? Refusal.NotFound("number", $"The log {Instrument} has no row {Occurrence}, or it has been voided.")
            : Refusal.Conflict(
                "not-submitted",
                "visit",
                $"No {Instrument} form has been submitted for {Visit}{(Occurrence is null ? "" : $", occurrence {Occurrence}")}."
            );

    internal sealed override Decision Decide(Casebook casebook) =>
        casebook.RefuseUnlessEnrolled()
        ?? (
            Occurrence is not 0 && casebook.FindForm(Form) is { } form
                ? Decide(casebook, form)
                : RefuseUnknown(casebook, Visit, Instrument, Occurrence)
        );

    /// <summary>Says why <see cref="Casebook.FindForm"/> found nothing.</summary>
    internal static Refusal RefuseUnknown(Casebook casebook, string visit, string instrument, int? occurrence)
    {
        var (protocol, scheduled) = (casebook.Protocol, casebook.Schedule.Forms.Select(form => form.Id).ToList());
        var forms = scheduled
            .Concat(
                protocol.UnscheduledVisits.SelectMany(
                    other => other.Instruments,
                    (other, id) => new FormId(other.Id, id)
                )
            )
            .ToList();
        var isLog = protocol.Logs.Any(log => log.Id == instrument);
        return isLog && visit == "" ? Refusal.NotFound("number", $"The log {instrument} has no such row.")
            : isLog
                ? Refusal.Invalid(
                    "instrument",
                    $"{instrument} is a log, which belongs to no visit. Add a row to it instead."
                )
            : visit == "" && occurrence is not null ? NoSuchLog(protocol, instrument)
            : !forms.Exists(form => form.Visit == visit)
                ? Refusal.Unknown("visit", visit, forms.Select(form => form.Visit))
            : !forms.Contains(new(visit, instrument))
                ? Refusal.Unknown(
                    "instrument",
                    instrument,
                    forms.Where(form => form.Visit == visit).Select(form => form.Instrument)
                )
            : Refusal.Invalid(
                "occurrence",
                scheduled.Contains(new(visit, instrument))
                    ? $"{visit} is a scheduled visit, which happens once. Leave the occurrence out."
                    : $"{visit} is unscheduled. Say which time it happened, from 1 to {FormId.MostOccurrences}."
            );
    }

    internal static Refusal NoSuchLog(Protocol protocol, string log) =>
        Refusal.NotFound(
            "form",
            Refusal.Unknown("log", log, protocol.Logs.Select(known => known.Id)).Faults[0].Message
        );

    private protected abstract Decision Decide(Casebook casebook, ScheduledForm form);

    /// <param name="filling">With the version whose definition holds, and the completion that it is to have.</param>
    private protected static FormEntry EntryOf(Casebook casebook, Submission filling, bool wasOnRecord) =>
        new(casebook.Study.Version(filling.ProtocolVersion), filling)
        {
            PrintedBy = casebook.Study.Version(casebook.Study.VersionInForce(filling.Site, filling.Completed.On)),
            WasOnRecord = wasOnRecord,
        };

    /// <summary>
    /// A questionnaire needs an answer. On a form a reason for a blank counts too, and one that only calculates or
    /// displays needs neither.
    /// </summary>
    private protected static bool IsEmpty(Instrument definition, Submission filling) =>
        definition.IsForm
            ? filling.Missing.Count == 0
                && !filling.Values.Keys.Any(id => definition.FindItem(id) is { IsEntered: true })
                && definition.HasEntries
            : filling.Answers.Count == 0;

    private protected static Outcome<CompletionTime> Place(Casebook casebook, Moment completedAt, string site)
    {
        var zone = casebook.Study.ZoneOf(site);
        var completed = completedAt.In(zone, "completedAt");
        return completed.IsRefused
            ? completed
            : casebook.RefuseFuture("completedAt", completed.Value, zone) ?? completed;
    }

    /// <summary>A log's row has no date of its own, and may record what happened before the withdrawal.</summary>
    private protected Refusal? RefuseAfterWithdrawal(Casebook casebook, CompletionTime completed) =>
        Visit == ""
        || casebook.Participant.Withdrawals.Find(withdrawal => withdrawal.Bars(completed.On)) is not { } withdrawal
            ? null
            : Refusal.Conflict(
                "withdrawn",
                "completedAt",
                $"The form is dated {completed.On.Iso()}, after the participant withdrew on {withdrawal.Date.Iso()}. "
                    + withdrawal switch
                    {
                        { ReinstatedOn: { } back } => $"They were reinstated only from {back.Iso()}.",
                        { Final: true } => $"That withdrawal ({withdrawal.Reason}) is final.",
                        _ => "If they have come back, reinstate them first.",
                    }
            );
}
