using QorTrial.Application.Exports.Source;
using QorTrial.Domain.Schedules;

namespace QorTrial.Application.Exports.Sdtm;

/// <summary>
/// SV. A visit occurred if any of its forms was received, and did not if none was and one was missed.
/// </summary>
internal static class SubjectVisits
{
    private static readonly Variable[] Variables =
    [
        Variable.VisitNumber with
        {
            IsKey = true,
        },
        Variable.Visit,
        new("SVPRESP", "Pre-Specified"),
        new("SVOCCUR", "Occurrence"),
        new("SVREASOC", "Reason for Occur Value"),
        new("SVSTDTC", "Start Date/Time of Observation", "date"),
        new("SVENDTC", "End Date/Time of Observation", "date"),
        new("SVSTDY", "Study Day of Start of Observation", "integer"),
        new("SVENDY", "Study Day of End of Observation", "integer"),
    ];

    /// <summary>From 1, in the protocol's order.</summary>
    public static Dictionary<string, int> NumbersOf(ExportSource source) =>
        source.Visits.Index().ToDictionary(visit => visit.Item, visit => visit.Index + 1);

    /// <summary>
    /// The second occurrence of the unscheduled visit "extra", which is the third visit, is 3.00002, "extra 2".
    /// </summary>
    public static Cell[] NumberAndNameOf(ScheduledForm form, Dictionary<string, int> numbers) =>
        [
            new(null, numbers[form.Visit.Id] + (form.Occurrence / (FormId.MostOccurrences + 1m)), null),
            form.Occurrence == 0 ? form.Visit.Id : $"{form.Visit.Id} {form.Occurrence}",
        ];

    public static SdtmDomain Of(ExportSource source)
    {
        var numbers = NumbersOf(source);
        return new("SV", "Subject Visits", Variables, exported =>
            from form in exported.Forms
            where form.Submission is { IsLogRow: false } || form.Status == FormStatus.Missed
            group form by (form.Visit.Id, form.Occurrence) into visit
            let isPlanned = visit.Key.Occurrence == 0
            let first = visit.Min(form => form.Submission?.Completed.On)
            let last = visit.Max(form => form.Submission?.Completed.On)
            select (Cell[])
                [
                    .. NumberAndNameOf(visit.First(), numbers),
                    isPlanned ? "Y" : null,
                    !isPlanned ? null
                    : first is null ? "N"
                    : "Y",
                    first is null
                        ? string.Join("; ", visit.Select(exported.MissedReasonOf).OfType<string>().Distinct())
                        : null,
                    first,
                    last,
                    SdtmDomain.StudyDay(exported, first),
                    SdtmDomain.StudyDay(exported, last),
                ]
        )
        {
            IsSequenced = false,
        };
    }
}
