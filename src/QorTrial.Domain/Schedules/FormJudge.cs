using NodaTime;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Protocols;
using QorTrial.Domain.Studies;

namespace QorTrial.Domain.Schedules;

/// <summary>Gives each form of an enrolled participant its window and its status.</summary>
internal sealed class FormJudge(Study study, Participant participant, Instant now)
{
    /// <summary>
    /// One of <see cref="Forms"/> or <see cref="Repeats"/>, without judging the others; null if it is in neither.
    /// </summary>
    public ScheduledForm? Find(FormId id)
    {
        if (
            id.Occurrence == 0
            && Anchoring.VisitsOf(study, participant).Find(known => known.Visit.Id == id.Visit) is var (visit, version)
            && visit.Instruments.Contains(id.Instrument)
        )
        {
            return Judge(visit, version, id.Instrument);
        }

        return participant.CurrentSubmission(id) is { } submission ? AsEntered(submission) : null;
    }

    public List<ScheduledForm> Forms()
    {
        var forms = new List<ScheduledForm>();
        foreach (var (visit, version) in Anchoring.VisitsOf(study, participant))
        {
            forms.AddRange(visit.Instruments.Select(instrument => Judge(visit, version, instrument)));
        }

        // A form that the visit's version in force does not ask for is still data: the version that it was entered
        // under judges it.
        var asked = forms.Select(form => form.Id).ToHashSet();
        foreach (
            var submission in participant.CurrentSubmissions.Where(submission =>
                submission.Occurrence == 0 && !asked.Contains(submission.Form)
            )
        )
        {
            forms.Add(AsEntered(submission));
        }

        return forms;
    }

    public List<ScheduledForm> Repeats() =>
        [
            .. participant
                .CurrentSubmissions.Where(submission => submission.Occurrence > 0)
                .OrderBy(submission => submission.IsLogRow)
                .ThenBy(
                    submission => submission.IsLogRow ? submission.Instrument : submission.Visit,
                    StringComparer.Ordinal
                )
                .ThenBy(submission => submission.Occurrence)
                .ThenBy(submission => submission.Instrument, StringComparer.Ordinal)
                .Select(AsEntered),
        ];

    /// <summary>By the version that it was entered under.</summary>
    private ScheduledForm AsEntered(Submission submission)
    {
        var version = submission.ProtocolVersion;
        var visit = study.Version(version).FindVisit(submission.Visit) ?? Visit.OfLogs;
        return submission.Occurrence == 0
            ? Judge(visit, version, submission.Instrument)
            : ScheduledForm.Repeat(visit, submission.Form, version, submission.Site, submission);
    }

    private ScheduledForm Judge(Visit visit, int version, string instrument)
    {
        var anchor = Anchoring.DateOf(visit.Anchor, participant);
        var submission = participant.CurrentSubmission(new(visit.Id, instrument));
        var site = submission?.Site
            ?? (
                anchor is { Planned: false }
                    ? participant.SiteOn((anchor.Date + visit.Offset).PlusDays(visit.LateDays))
                    : participant.Site
            );
        var zone = study.ZoneOf(site);
        var window = anchor is null ? null : Window.Of(visit, anchor.Date, zone);
        var confirmed = anchor is { Planned: false } ? window : null;
        var form = new ScheduledForm(
            visit,
            instrument,
            version,
            site,
            window,
            anchor is { Planned: true },
            confirmed?.MissedFrom(visit, study.Version(version).EntryGraceDays, zone),
            FormStatus.Received,
            submission,
            TooSoon: false,
            TimeUnverified: false
        );

        if (submission is null)
        {
            return form with { Status = StatusWithoutSubmission(form, confirmed) };
        }

        if (confirmed is null)
        {
            return form;
        }

        var keptGap = KeptGap(visit, submission);
        return form with
        {
            Status = confirmed.Judge(submission.Completed),
            TooSoon = keptGap == false,
            TimeUnverified = keptGap is null || confirmed.LeavesHoursUnchecked(visit, submission.Completed),
        };
    }

    private FormStatus StatusWithoutSubmission(ScheduledForm form, Window? confirmed)
    {
        if (
            confirmed is null
                ? participant.Withdrawal is not null
                : participant.Withdrawals.Exists(withdrawal => withdrawal.Excuses(confirmed.LastDay))
        )
        {
            return FormStatus.NotExpected;
        }

        if (now >= form.MissedFrom || (!form.Planned && participant.MarkedMissed.Contains(form.Id)))
        {
            return FormStatus.Missed;
        }

        return form.Window is not { } window ? FormStatus.Unscheduled
            : now < window.Opens ? FormStatus.Upcoming
            : now < window.Closes ? FormStatus.Open
            : form.Planned ? FormStatus.Unscheduled
            : FormStatus.Overdue;
    }

    /// <summary>Null when a missing time leaves it open. True when there is no gap to keep.</summary>
    private bool? KeptGap(Visit visit, Submission second)
    {
        if (
            visit.After is not { } gap
            || participant.CurrentSubmission(new(gap.Visit, second.Instrument)) is not { } first
        )
        {
            return true;
        }

        var (firstZone, secondZone) = (study.ZoneOf(first.Site), study.ZoneOf(second.Site));
        return second.Completed.Earliest(secondZone) - first.Completed.Latest(firstZone) >= gap.Least ? true
            : second.Completed.Latest(secondZone) - first.Completed.Earliest(firstZone) < gap.Least ? false
            : null;
    }
}
