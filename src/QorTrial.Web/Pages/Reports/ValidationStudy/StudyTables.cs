using QorTrial.Application.Reports.ValidationStudy;
using QorTrial.Domain.Studies;
using QorTrial.Statistics;
using QorTrial.Web.Pages.Kit;

namespace QorTrial.Web.Pages.Reports.ValidationStudy;

/// <summary>The report's tables that need a study, beyond the <see cref="VisitTables"/> of one visit.</summary>
internal sealed class StudyTables(ValidationReport report, Study study)
{
    private InstrumentOutline Instrument => report.Instrument;

    public ManuscriptTable Demographics()
    {
        Characteristics[] groups =
        [
            report.Demographics.Overall,
            .. report.Sites.Count > 1 ? report.Demographics.Sites : [],
        ];
        var table = new ManuscriptTable(
            "Participants",
            [
                "Characteristic",
                .. groups.Select(group =>
                    $"{(group.Site is null ? "All" : study.Latest.FindSite(group.Site)?.Name ?? group.Site)} (n = {group.N})"
                ),
            ]
        );
        foreach (var (index, field) in groups[0].Fields.Index().OrderBy(field => field.Item.Categories is not null))
        {
            void Add(string label, Func<FieldSummary, Cell> cell) =>
                table.RowUnder(label, groups.Select(group => (cell(group.Fields[index]), group.N)));
            if (field.Categories is null)
            {
                Add(Words.Field(study.Latest, field.Field) + (field.Unit is null ? "" : $" ({field.Unit})"), summary =>
                    Cell.MeanAndSd(summary.Summary!)
                );
                continue;
            }

            table.Heading(Words.Field(study.Latest, field.Field));
            foreach (var (position, category) in field.Categories.Index())
            {
                Add(Category(field.Field, category.Category), summary =>
                    Count(summary.Categories![position].Count, summary.Categories[position].Share)
                );
            }
        }

        return table.Note(
            table.Rows.Count == 0 ? "The protocol has no numeric or choice fields." : "Mean ± SD, or number (%)."
        );
    }

    public ManuscriptTable Feasibility()
    {
        var all = report.Feasibility;
        var table = new ManuscriptTable(
            "Feasibility",
            "Visit",
            "n",
            "Received",
            "With no blank",
            "Minutes to complete, median (quartiles)"
        );
        foreach (var visit in all.Visits)
        {
            var time = visit.SecondsToComplete;
            table.Row(
                visit.Visit,
                Count(visit.Received, visit.CompletionRate),
                Cell.Percent(visit.FullyAnswered),
                time.N == 0
                    ? new("not recorded")
                    : Cell.Of(Minutes(time.Median), 1)
                        .WithRange(Minutes(time.LowerQuartile), Minutes(time.UpperQuartile), 1)
            );
        }

        return table.Note(
            $"Of {all.Screened} screened, {all.Enrolled} were enrolled{Share(all.RecruitmentRate)}, "
                + $"and {all.Completed} of those completed every form{Share(all.CompletionRate)}. "
                + "This table counts everyone, whatever the population; n is the forms received or missed."
        );

        static Figure Minutes(Figure seconds) => seconds.Map(value => value / 60);
        static string Share(Figure rate) => rate.Value is null ? "" : $" ({Cell.Percent(rate).Text})";
    }

    public ManuscriptTable Scores() =>
        VisitTables.Scores(
            "Scores by visit",
            Instrument,
            report.Scores.Select(visit => ((string?)visit.Visit, visit.Scales))
        );

    public ManuscriptTable Responsiveness()
    {
        if (report.Responsiveness.Scales is not { } scales)
        {
            return new ManuscriptTable("Responsiveness").Note(report.Responsiveness.Reason);
        }

        var (from, to) = (report.Visits.Baseline!, report.Visits.FollowUp!);
        var table = new ManuscriptTable(
            $"Change from {from} to {to}",
            "Scale",
            "n",
            from,
            to,
            "Change",
            "% change",
            "SRM",
            "Change / follow-up SD",
            "p, paired t",
            "p, Wilcoxon"
        );
        foreach (var (scale, (_, change)) in Instrument.Scales.Zip(scales))
        {
            table.Row(
                scale.Label,
                Cell.MeanAndSd(change.Baseline, scale.Decimals()),
                Cell.MeanAndSd(change.FollowUp, scale.Decimals()),
                Cell.MeanAndSd(change.Change, scale.Decimals()),
                Cell.Of(change.PercentChange, 1),
                Cell.Of(change.Srm, 2),
                Cell.Of(change.ChangeOverFollowUpSd, 2),
                Cell.P(change.PairedT.P),
                Cell.P(change.Wilcoxon.P)
            );
        }

        return table.Note(
            "Mean ± SD of those with both forms. "
                + "SRM, the standardized response mean, is the mean change over the SD of the change. "
                + "Some papers give that name to the next column."
        );
    }

    public ManuscriptTable TestRetest()
    {
        if (report.TestRetest.Scales is not { } scales)
        {
            return new ManuscriptTable("Test–retest reliability").Note(report.TestRetest.Reason);
        }

        var table = new ManuscriptTable(
            $"Test–retest reliability, {report.Visits.Test} and {report.Visits.Retest}",
            "Scale",
            "n",
            "ρ",
            "p",
            "ICC(2,1) (95% CI)",
            "ICC(3,1) (95% CI)",
            "SEM",
            "Bias (limits)"
        );
        foreach (var (scale, (_, agreement, _)) in Instrument.Scales.Zip(scales))
        {
            table.Row(
                scale.Label,
                Cell.Of(agreement.Spearman.Rho),
                Cell.P(agreement.Spearman.P),
                Cell.Of(agreement.Icc21),
                Cell.Of(agreement.Icc31),
                Cell.Of(agreement.Sem, scale.Decimals()),
                Cell.Of(agreement.Bias, scale.Decimals())
                    .WithRange(agreement.LowerLimit, agreement.UpperLimit, scale.Decimals())
            );
        }

        return table.Note(
            "ρ is Spearman's. ICC(2,1) measures absolute agreement and ICC(3,1) consistency. "
                + "SEM is the standard error of measurement. "
                + "Bias is retest minus test, with the 95% limits of agreement."
        );
    }

    public ManuscriptTable Points(ScaleAgreement scale)
    {
        var table = new ManuscriptTable(
            $"Points of the Bland–Altman plot: {Instrument.LabelOf(scale.Scale)}",
            "Mean",
            "n",
            "Difference"
        );
        foreach (var point in scale.Points)
        {
            table.Row(Cell.Number(point.Mean, 2), new Cell(Cell.Number(point.Difference, 2), point.N));
        }

        return table;
    }

    public ManuscriptTable Convergent()
    {
        var table = new ManuscriptTable(
            "Correlations with other measures",
            ["Measure", "n", .. Instrument.Scales.Select(scale => scale.Label)]
        );
        foreach (
            var group in report.Convergent.GroupBy(measure => (measure.Visit, measure.Instrument, measure.MeasuredAt))
        )
        {
            var (visit, other, measuredAt) = group.Key;
            var (own, second) = (
                Words.Instrument(study, Instrument.Id),
                other is null ? "the numeric fields" : Words.Instrument(study, other)
            );
            table.Heading(
                measuredAt == visit
                    ? $"{own} and {second} at {visit}"
                    : $"{own} at {visit} and {second}{(other is null ? "" : $" at {measuredAt}")}"
            );
            foreach (var measure in group)
            {
                table.Row(
                    other is null ? Words.Field(study.Latest, measure.Label) : measure.Label,
                    [.. measure.Scales.Select(one => Cell.Of(one.Spearman.Rho).Then(" (", Cell.P(one.Spearman.P), ")"))]
                );
            }
        }

        return table.Note(
            table.Rows.Count == 0 ? "The protocol has no other instrument and no numeric field." : "Spearman's ρ (p)."
        );
    }

    public ManuscriptTable KnownGroups()
    {
        var table = new ManuscriptTable(
            $"Known groups at {report.Visits.Visit}",
            "Group",
            "n",
            "Mean ± SD",
            "Median (quartiles)",
            "p, Mann–Whitney",
            "p, Kruskal–Wallis"
        );
        foreach (
            var (scale, comparison) in Instrument
                .MainScales()
                .Join(report.KnownGroups, scale => scale.Id, one => one.Scale, (scale, one) => (scale, one))
        )
        {
            table.Heading($"{scale.Label} by {Words.Field(study.Latest, comparison.Field).ToLowerInvariant()}");
            foreach (var (category, scores) in comparison.Groups)
            {
                table.Row(
                    Category(comparison.Field, category),
                    Cell.MeanAndSd(scores, scale.Decimals()),
                    Cell.Median(scores, scale.Decimals()),
                    Cell.Blank,
                    Cell.Blank
                );
            }

            var two = comparison.Groups.Count(group => group.Scores.N > 0) <= 2;
            table.Row(
                "Between groups",
                Cell.Blank,
                Cell.Blank,
                two ? Cell.P(comparison.MannWhitney.P) : Cell.Blank,
                Cell.P(comparison.KruskalWallis.P)
            );
        }

        return table.Note(table.Rows.Count == 0 ? "The protocol has no choice field." : null);
    }

    private static Cell Count(int count, Figure share) =>
        share.Value is null ? Cell.Percent(share) : new Cell($"{count}", share.N).Then(" (", Cell.Percent(share), ")");

    /// <summary>An option's label, or else its code spelled out.</summary>
    private string Category(string field, string code) =>
        study.Latest.FindField(field)?.Item.FindOption(code)?.Label is { } label && label != code
            ? label
            : Words.Label(code);
}
