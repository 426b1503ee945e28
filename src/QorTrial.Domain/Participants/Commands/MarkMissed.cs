using FluentValidation;
using QorTrial.Application.Access;
using QorTrial.Domain.Participants.Events;
using QorTrial.Domain.Schedules;

namespace QorTrial.Domain.Participants.Commands;

/// <summary>A command about some of a visit's forms: those named, or else all that it can apply to.</summary>
public abstract record VisitCommand(string Visit, string Reason, IReadOnlyList<string>? Instruments)
    : ParticipantCommand
{
    internal sealed override Decision Decide(Casebook casebook)
    {
        var forms = casebook.Schedule.Forms.Where(form => form.Visit.Id == Visit).ToList();
        var known = forms.ConvertAll(form => form.Instrument);
        return casebook.RefuseUnlessEnrolled()
            ?? (
                forms.Count == 0
                    ? Refusal.Unknown("visit", Visit, casebook.Schedule.Forms.Select(form => form.Visit.Id))
                : Instruments?.Except(known).ToList() is [var unknown, ..]
                    ? Refusal.Unknown("instruments", unknown, known)
                : Decide(casebook, forms.FindAll(form => Instruments?.Contains(form.Instrument) != false))
            );
    }

    private protected abstract Decision Decide(Casebook casebook, List<ScheduledForm> forms);
}

/// <summary>Records that a visit's forms will not come, without waiting for the window to close.</summary>
public sealed record MarkMissed(string Visit, string Reason, IReadOnlyList<string>? Instruments = null)
    : VisitCommand(Visit, Reason, Instruments)
{
    internal override Right Right => Right.Enter;

    internal override bool IsStoppedByLock => true;

    internal override IValidator Shape =>
        Shapes.Of<MarkMissed>(
            rules => rules.RuleFor(command => command.Reason).RequiredText(),
            rules => rules.RuleFor(command => command.Instruments).SomeOrNull()
        );

    private protected override Decision Decide(Casebook casebook, List<ScheduledForm> forms)
    {
        var absent = forms.FindAll(form => form.Submission is null);
        if (absent.Count == 0 || (Instruments is not null && absent.Count < forms.Count))
        {
            var received = string.Join(", ", forms.Except(absent).Select(form => form.Instrument));
            return Refusal.Conflict(
                "already-submitted",
                "visit",
                $"Already received for {Visit}: {received}. Void a form that was entered in error."
            );
        }

        if (absent[0].Status == FormStatus.NotExpected)
        {
            return Refusal.Conflict("withdrawn", "visit", $"{Visit} is not expected, since the participant withdrew.");
        }

        if (absent[0].Planned)
        {
            return Refusal.Conflict(
                "anchor-planned",
                "visit",
                $"Nothing is missed while {absent[0].Visit.Anchor} is only planned. Confirm or move it first."
            );
        }

        List<string> unmarked =
        [
            .. absent
                .Where(form => !casebook.Participant.MarkedMissed.Contains(form.Id))
                .Select(form => form.Instrument),
        ];
        return unmarked.Count == 0 ? Decision.Nothing : new VisitMarkedMissed(Visit, unmarked, Reason);
    }
}

/// <summary>Takes back a mark that was made in error. The forms are then judged by their window again.</summary>
public sealed record ReverseMissedMark(string Visit, string Reason, IReadOnlyList<string>? Instruments = null)
    : VisitCommand(Visit, Reason, Instruments)
{
    internal override Right Right => Right.Enter;

    internal override bool IsStoppedByLock => true;

    internal override IValidator Shape =>
        Shapes.Of<ReverseMissedMark>(
            rules => rules.RuleFor(command => command.Reason).RequiredText(),
            rules => rules.RuleFor(command => command.Instruments).SomeOrNull()
        );

    private protected override Decision Decide(Casebook casebook, List<ScheduledForm> forms)
    {
        List<string> marked =
        [
            .. forms.Where(form => casebook.Participant.MarkedMissed.Contains(form.Id)).Select(form => form.Instrument),
        ];
        return marked.Count == 0
            ? Refusal.Conflict("not-marked", "visit", $"{Visit} has not been marked missed.")
            : new MissedMarkReversed(Visit, marked, Reason);
    }
}
