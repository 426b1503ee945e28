using QorTrial.Domain.Instruments;
using QorTrial.Domain.Schedules;

namespace QorTrial.Domain.Participants.Commands;

/// <summary>A command about one scheduled form of an enrolled participant.</summary>
public abstract record FormCommand(string Visit, string Instrument) : ParticipantCommand
{
    private protected Refusal NotSubmitted =>
        Refusal.Conflict("not-submitted", "visit", $"No {Instrument} form has been submitted for {Visit}.");

    internal sealed override Decision Decide(Casebook casebook)
    {
        var forms = casebook.Schedule.Forms;
        return casebook.RefuseUnlessEnrolled()
            ?? (
                casebook.Schedule.Find(new(Visit, Instrument)) is { } scheduled ? Decide(casebook, scheduled)
                : forms.Any(form => form.Visit.Id == Visit)
                    ? Refusal.Unknown(
                        "instrument",
                        Instrument,
                        forms.Where(form => form.Visit.Id == Visit).Select(form => form.Instrument)
                    )
                : Refusal.Unknown("visit", Visit, forms.Select(form => form.Visit.Id))
            );
    }

    private protected abstract Decision Decide(Casebook casebook, ScheduledForm form);

    private protected static IEnumerable<Fault> FaultsOf(
        Instrument instrument,
        IReadOnlyDictionary<string, decimal?> answers
    ) => instrument.Check(answers).Select(fault => new Fault($"answers.{fault.Item}", fault.Message));

    private protected static Outcome<CompletionTime> Place(Casebook casebook, Moment completedAt, string site)
    {
        var zone = casebook.Study.ZoneOf(site);
        var completed = completedAt.In(zone, "completedAt");
        return completed.IsRefused
            ? completed
            : casebook.RefuseFuture("completedAt", completed.Value, zone) ?? completed;
    }

    private protected static Refusal? RefuseAfterWithdrawal(Casebook casebook, CompletionTime completed) =>
        casebook.Participant.Withdrawals.Find(withdrawal => withdrawal.Bars(completed.On)) is not { } withdrawal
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
