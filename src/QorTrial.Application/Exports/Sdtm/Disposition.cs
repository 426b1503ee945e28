using NodaTime;
using QorTrial.Application.Exports.Source;
using QorTrial.Domain.Schedules;

namespace QorTrial.Application.Exports.Sdtm;

/// <summary>DS. A participant has at most one disposition event: the one that ended their part in the study.</summary>
internal static class Disposition
{
    public const string Death = "DEATH";
    public const string ScreenFailure = "SCREEN FAILURE";
    public const string Unblinded = "TREATMENT UNBLINDED";

    private const string Milestone = "PROTOCOL MILESTONE";
    private const string Ending = "DISPOSITION EVENT";
    private const string OtherEvent = "OTHER EVENT";

    private static readonly Variable[] Variables =
    [
        new("DSTERM", "Reported Term for the Disposition Event"),
        new("DSDECOD", "Standardized Disposition Term"),
        new("DSCAT", "Category for Disposition Event"),
        new("DSSTDTC", "Start Date/Time of Disposition Event", "date"),
        new("DSSTDY", "Study Day of Start of Disposition Event", "integer"),
    ];

    /// <summary>Only a study with arms has DSREFID, which holds the number of a randomisation.</summary>
    public static SdtmDomain Of(ExportSource source)
    {
        Variable[] reference = source.Randomisation is null ? [] : [new("DSREFID", "Reference ID")];
        return new("DS", "Disposition", [.. reference, .. Variables], exported =>
            !exported.IsOurs
                ? []
                : EntriesOf(exported, source)
                    .OrderBy(entry => entry.Date)
                    .Select(entry =>
                        (Cell[])
                            [
                                .. reference.Select(_ => (Cell)entry.Reference),
                                entry.Term,
                                entry.Decoded ?? entry.Term,
                                entry.Category,
                                entry.Date,
                                SdtmDomain.StudyDay(exported, entry.Date),
                            ]
                    )
        );
    }

    /// <summary>The standard term for a withdrawal reason's id.</summary>
    public static string Decode(string reason) =>
        reason.ToUpperInvariant().Replace('_', '-') switch
        {
            "LOST" or "LOST-TO-FOLLOW-UP" => "LOST TO FOLLOW-UP",
            "CONSENT-WITHDRAWN" or "WITHDRAWAL-BY-SUBJECT" => "WITHDRAWAL BY SUBJECT",
            "DEATH" or "DIED" => Death,
            "ADVERSE-EVENT" => "ADVERSE EVENT",
            "PHYSICIAN-DECISION" => "PHYSICIAN DECISION",
            "PROTOCOL-DEVIATION" => "PROTOCOL DEVIATION",
            "PREGNANCY" => "PREGNANCY",
            _ => "OTHER",
        };

    /// <summary>
    /// Null while the participant's part goes on. Follow-up ends with the last form that was completed.
    /// </summary>
    public static LocalDate? EndOf(ExportedParticipant exported) =>
        exported.Casebook.Schedule.Status switch
        {
            ParticipantStatus.Excluded => exported.Participant.ScreenedOn,
            ParticipantStatus.Withdrawn => exported.Participant.Withdrawal?.Date,
            ParticipantStatus.Completed or ParticipantStatus.Incomplete => exported
                .Participant.CurrentSubmissions.Select(form => (LocalDate?)form.Completed.On)
                .Append(exported.Participant.EnrolledOn)
                .Max(),
            _ => null,
        };

    private static List<Entry> EntriesOf(ExportedParticipant exported, ExportSource source)
    {
        var person = exported.Participant;
        List<Entry> entries =
        [
            .. person.Consents.Select(consent => new Entry("INFORMED CONSENT OBTAINED", Milestone, consent.Date)),
        ];
        if (person.EnrolledOn is { } enrolledOn)
        {
            entries.Add(new("ENTERED INTO TRIAL", Milestone, enrolledOn));
        }

        if (person.Randomisation is { } drawn)
        {
            entries.Add(new("RANDOMIZED", Milestone, drawn.When.On, Reference: $"{drawn.Number}"));
            if (drawn.UnblindedOn is { } broken)
            {
                entries.Add(new(Unblinded, OtherEvent, broken));
            }
        }

        entries.AddRange(
            person
                .Milestones.Where(milestone => !milestone.Value.Planned)
                .Select(milestone => new Entry(milestone.Key.ToUpperInvariant(), OtherEvent, milestone.Value.Date))
        );
        foreach (var left in person.Withdrawals)
        {
            var text = source.WithdrawalReasons.Find(reason => reason.Id == left.Reason)?.Text ?? left.Reason;
            entries.Add(new(text, left == person.Withdrawal ? Ending : OtherEvent, left.Date, Decode(left.Reason)));
            if (left.ReinstatedOn is { } back)
            {
                entries.Add(new("REINSTATED", OtherEvent, back));
            }
        }

        Entry? ending = exported.Casebook.Schedule.Status switch
        {
            ParticipantStatus.Excluded => new(ScreenFailure, Ending, EndOf(exported)),
            ParticipantStatus.Completed => new("COMPLETED", Ending, EndOf(exported)),
            ParticipantStatus.Incomplete => new("FOLLOW-UP ENDED WITH FORMS MISSING", Ending, EndOf(exported), "OTHER"),
            _ => null,
        };
        return ending is null ? entries : [.. entries, ending];
    }

    private sealed record Entry(
        string Term,
        string Category,
        LocalDate? Date,
        string? Decoded = null,
        string? Reference = null
    );
}
