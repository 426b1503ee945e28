using System.Globalization;
using QorTrial.Statistics.Outliers;
using QorTrial.Testing;

namespace QorTrial.Statistics.Tests;

public sealed class OutlierTests
{
    private const double Level = 0.03;

    [Fact]
    public void The_scores_are_those_of_gsm()
    {
        var cases = File.ReadLines(Repository.ReferenceData("site-risk.csv"))
            .Skip(1)
            .Select(line => line.Split(','))
            .GroupBy(cells => cells[0])
            .ToList();
        static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);

        Assert.Equal(5, cases.Count);
        Assert.All(cases, rows =>
            Assert.Equal(
                rows.Select(cells => Number(cells[8])),
                OverdispersedScores
                    .Of(
                        [.. rows.Select(cells => ((long)Number(cells[3]), (long)Number(cells[4])))],
                        binary: rows.First()[1] == "\"binary\""
                    )
                    .Select(score => score.Value),
                (expected, actual) => Math.Abs(expected - actual) < 1e-10
            )
        );
    }

    [Fact]
    public void A_site_at_50_of_50_beside_three_at_none_is_flagged_alone() =>
        Assert.Equal([false, false, false, true], Flags(Of(0, 50), Of(0, 50), Of(0, 50), Of(50, 50)));

    [Fact]
    public void A_site_at_11_of_100_beside_five_at_10_is_not_flagged() =>
        Assert.DoesNotContain(true, Flags([.. Enumerable.Repeat(Of(10, 100), 5), Of(11, 100)]));

    /// <summary>Three or four of the four events among four of eight: (4 × 4 + 1) ÷ 70.</summary>
    [Fact]
    public void Yes_or_no_outcomes_get_the_exact_tail() =>
        Assert.Equal(17.0 / 70, LeaveOneOut.Test([Of(3, 4), Of(1, 4)], Level)[0].P, 1e-12);

    /// <summary>Doubled outcomes are sampled, and have the tail of the single ones, which is exact.</summary>
    [Theory]
    [InlineData(230)]
    [InlineData(262)]
    [InlineData(280)]
    [InlineData(292)]
    public void A_large_site_is_sampled_to_the_exact_tail(int events)
    {
        Clusters[][] sites = [Of(events, 2500), Of(1000 - events, 7500)];
        var exact = LeaveOneOut.Test(sites, Level)[0].P;

        var sampled = LeaveOneOut
            .Test(
                [.. sites.Select(site => Array.ConvertAll(site, kind => new Clusters(2 * kind.Events, 2, kind.Count)))],
                Level / 100
            )[0]
            .P;

        Assert.InRange(sampled / exact, 0.65, 1.45);
    }

    [Fact]
    public void The_same_events_flag_a_site_when_many_share_them_and_not_when_one_has_them_all()
    {
        Clusters[] clean = [new(0, 12, 20)];
        Assert.Equal([true, false, false], Flags([new(1, 12, 12), new(0, 12, 8)], clean, clean));
        Assert.Equal([false, false, false], Flags([new(12, 12, 1), new(0, 12, 19)], clean, clean));
    }

    [Fact]
    public void With_nothing_to_compare_there_is_no_verdict_and_no_spread()
    {
        Assert.Equal([null, null], LeaveOneOut.Test([Of(5, 5), []], Level));
        Assert.Equal([0, 0, null], OverdispersedScores.Of([(0, 5), (0, 9), (0, 0)], binary: true));
    }

    private static Clusters[] Of(int events, int size) => [new(1, 1, events), new(0, 1, size - events)];

    private static bool[] Flags(params Clusters[][] groups) =>
        Array.ConvertAll(LeaveOneOut.Test(groups, Level), verdict => verdict.Flagged);
}
