using QorTrial.Domain.Schedules;
using QorTrial.Statistics;

namespace QorTrial.Application.Reports.ValidationStudy;

/// <summary>Counts everyone, whatever the population: among completers every rate would be 1.</summary>
public sealed record Feasibility(int Screened, int Enrolled, int Completed, IReadOnlyList<VisitFeasibility> Visits)
{
    public Figure RecruitmentRate => Figure.Share(Enrolled, Screened);

    public Figure CompletionRate => Figure.Share(Completed, Enrolled);
}

/// <param name="CompletionRate">Received, of those received or missed.</param>
/// <param name="FullyAnswered">The share of received forms with no blank.</param>
public sealed record VisitFeasibility(
    string Visit,
    int Received,
    Figure CompletionRate,
    Figure FullyAnswered,
    Summary SecondsToComplete
);

internal sealed class FeasibilityTally
{
    private readonly List<ParticipantStatus> people = [];
    private readonly List<(string Visit, bool Received, bool Full, double? Seconds)> forms = [];

    public void Add(ParticipantStatus status) => people.Add(status);

    public void Add(ScheduledForm form, int items)
    {
        if (form.Submission is not null || form.Status == FormStatus.Missed)
        {
            forms.Add(
                (
                    form.Visit.Id,
                    form.Submission is not null,
                    form.Submission?.Answers.Count == items,
                    form.Submission?.SecondsToComplete
                )
            );
        }
    }

    public Feasibility Report(IEnumerable<string> visits) =>
        new(
            people.Count,
            people.Count(status => status is not (ParticipantStatus.Excluded or ParticipantStatus.Eligible)),
            people.Count(status => status == ParticipantStatus.Completed),
            [.. visits.Select(At)]
        );

    private VisitFeasibility At(string visit)
    {
        var due = forms.FindAll(form => form.Visit == visit);
        var received = due.Count(form => form.Received);
        return new(
            visit,
            received,
            Figure.Share(received, due.Count),
            Figure.Share(due.Count(form => form.Full), received),
            Summary.Of(due.Select(form => form.Seconds).OfType<double>())
        );
    }
}
