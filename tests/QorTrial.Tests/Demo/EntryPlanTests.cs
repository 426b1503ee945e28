using NodaTime;
using QorTrial.Demo;
using QorTrial.Domain.Deviations;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Schedules;
using QorTrial.Domain.Studies;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Demo;

/// <summary>The demo's commands, put to the real rules without a database.</summary>
public class EntryPlanTests
{
    private static readonly Lazy<List<Casebook>> Finished = new(() =>
        Play(DemoStudy.Finished(), Instant.FromUtc(2026, 3, 1, 0, 0))
    );

    private static List<Casebook> Completers =>
        Finished.Value.FindAll(one => one.Schedule.Status == ParticipantStatus.Completed);

    [Theory]
    [InlineData("2026-02-28T15:00:00Z")] // Midnight in Seoul, after a short month.
    [InlineData("2026-03-31T14:59:59Z")]
    [InlineData("2026-03-08T10:00:00Z")] // Los Angeles skips an hour.
    [InlineData("2026-11-01T09:30:00Z")] // And repeats one.
    [InlineData("2026-04-04T16:00:00Z")] // Sydney repeats an hour.
    [InlineData("2026-10-05T03:00:00Z")] // The day after it skipped one.
    [InlineData("2028-02-29T21:00:00Z")]
    public void Every_site_of_the_running_study_has_a_full_day(string time)
    {
        var now = Instant.FromDateTimeOffset(TrialServer.Instant(time));
        var sites = Play(DemoStudy.Running(now), now).GroupBy(one => one.Participant.Site).ToList();
        Assert.Equal(4, sites.Count);
        Assert.All(sites, site =>
        {
            Assert.Equal(
                Enum.GetValues<ParticipantStatus>(),
                site.Select(one => one.Schedule.Status).Distinct().Order()
            );
            Assert.Equal(
                Enum.GetValues<FormStatus>().Except([FormStatus.Unscheduled]),
                site.SelectMany(one => one.Schedule.Forms)
                    .Select(form => form.Status)
                    .Except([FormStatus.Unscheduled])
                    .Order()
            );
            Assert.Equal(
                new HashSet<DeviationKind>
                {
                    DeviationKind.Early,
                    DeviationKind.Late,
                    DeviationKind.Missed,
                    DeviationKind.TooSoon,
                },
                site.SelectMany(one => one.Participant.Deviations)
                    .Select(deviation => deviation.Finding.Kind)
                    .ToHashSet()
            );
            Assert.Single(site, one =>
                one.Participant.Milestones.Values.Any(milestone =>
                    milestone.Planned && milestone.Date < now.InZone(one.Zone).Date
                )
            );
        });
    }

    [Fact]
    public void The_finished_study_has_the_papers_flow()
    {
        var enrolled = Finished.Value.FindAll(one => one.Participant.EnrolledOn is not null);
        Assert.Equal(
            ["Completed 173", "early-discharge 11", "lost 12", "regional-anesthesia 2", "surgery-cancelled 2"],
            enrolled
                .CountBy(one => one.Participant.Withdrawal?.Reason ?? $"{one.Schedule.Status}")
                .Select(count => $"{count.Key} {count.Value}")
                .Order(StringComparer.Ordinal)
        );
        Assert.Equal(135, enrolled.Count(one => one.Participant.Fields["sex"].Text == "female"));
    }

    [Theory]
    [InlineData("preop", 168.4)]
    [InlineData("day3-am", 151.0)]
    [InlineData("month1", 161.0)]
    public void Its_means_are_near_the_papers(string visit, double mean) =>
        Assert.InRange(Scores(visit).Average(), mean - 1.5, mean + 1.5);

    [Theory]
    [InlineData("day3-am", "day3-pm", "qor40", "total", 0.86, 0.94)]
    [InlineData("day3-am", "preop", "qor40", "total", 0.3, 0.6)]
    [InlineData("day3-am", "day3-am", "vas", "pain", -0.5, -0.2)]
    [InlineData("month1", "month1", "sf36v2", "pcs", 0.3, 0.6)]
    [InlineData("month1", "month1", "sf36v2", "mcs", 0.3, 0.6)]
    public void Its_totals_correlate_as_the_papers_do(
        string visit,
        string otherVisit,
        string instrument,
        string scale,
        double least,
        double most
    )
    {
        var (x, y) = (Scores(visit), Scores(otherVisit, instrument, scale));
        Assert.InRange(Covariance(x, y) / Math.Sqrt(Covariance(x, x) * Covariance(y, y)), least, most);
    }

    [Fact]
    public void Its_items_are_as_consistent_as_the_papers()
    {
        var items = Enumerable
            .Range(1, 40)
            .Select(item =>
                Completers.ConvertAll(one =>
                    (double)one.Schedule.Find(new("day3-am", "qor40")).Submission.Answers[$"q{item}"]
                )
            );
        var total = Scores("day3-am");
        Assert.InRange(
            40.0 / 39 * (1 - (items.Sum(item => Covariance(item, item)) / Covariance(total, total))),
            0.93,
            0.97
        );
    }

    private static List<double> Scores(string visit, string instrument = "qor40", string scale = "total") =>
        Completers.ConvertAll(one => (double)one.Schedule.Find(new(visit, instrument)).Submission.Scores[scale]);

    private static double Covariance(List<double> x, List<double> y) =>
        x.Zip(y, (a, b) => a * b).Average() - (x.Average() * y.Average());

    /// <summary>Asserts that no command is refused, and no deviation retracted.</summary>
    private static List<Casebook> Play(DemoStudy study, Instant now) =>
        EntryPlanner
            .Write(study, now)
            .ConvertAll(script =>
                script.Commands.Aggregate(
                    new Casebook(Study.Of(study.Protocol), new(script.Participant), now),
                    (casebook, command) =>
                    {
                        var outcome = casebook.Handle(command);
                        Assert.Empty(outcome.Refusal?.Faults ?? []);
                        Assert.Empty(outcome.Value.Events.OfType<DeviationRetracted>());
                        return outcome.Value.After;
                    }
                )
            );
}
