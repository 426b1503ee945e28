using QorTrial.Domain.Instruments;

namespace QorTrial.Demo;

/// <summary>
/// Synthetic answers for a cohort. A QoR-40 item is a general factor, its dimension's factor and a part of its own, cut
/// into codes so that the cohort has the mean that Lee et al. (2018) report. The pain scale and the SF-36 draw on the
/// same factors.
/// </summary>
internal sealed class AnswerModel
{
    /// <summary>The morning and afternoon of day 3 share a phase, and so agree more than other visits do.</summary>
    private static readonly Occasion[] Occasions =
    [
        new("preop", Phase: 0, Recovered: 1, Pain: 18),
        new("day3-am", Phase: 1, Recovered: 0, Pain: 38),
        new("day3-pm", Phase: 1, Recovered: 0.03, Pain: 36),
        new("month1", Phase: 2, Recovered: 0.57, Pain: 20),
    ];

    /// <summary>The paper's Table 4 (day 3), in the order of the form.</summary>
    private static readonly double[] ItemMeans =
    [
        3.56,
        3.16,
        2.94,
        3.11,
        2.96,
        3.31,
        3.10,
        3.38,
        3.00,
        2.53,
        3.10,
        2.08,
        3.61,
        3.81,
        3.79,
        3.90,
        3.83,
        3.79,
        4.08,
        4.46,
        4.34,
        4.45,
        4.51,
        4.41,
        4.35,
        4.07,
        4.36,
        4.11,
        4.22,
        4.08,
        4.13,
        3.87,
        4.17,
        3.69,
        4.03,
        4.18,
        4.06,
        4.11,
        4.13,
        4.37,
    ];

    /// <summary>The paper's Table 2.</summary>
    private static readonly Dictionary<string, (double Before, double After)> DimensionMeans = new()
    {
        ["comfort"] = (52.3, 47.3),
        ["emotions"] = (36.4, 34.5),
        ["support"] = (28.7, 26.8),
        ["independence"] = (19.3, 14.1),
        ["pain"] = (31.6, 28.6),
    };

    private readonly Dictionary<(string Visit, string Instrument, string Item), int[]> columns = [];
    private readonly IReadOnlyDictionary<string, Instrument> instruments;
    private readonly Random random;
    private readonly int people;
    private readonly int analysed;

    /// <param name="analysed">
    /// The means hold among this many, from the first: the paper reports on those who completed.
    /// </param>
    public AnswerModel(IReadOnlyDictionary<string, Instrument> instruments, int people, int analysed, Random random)
    {
        (this.instruments, this.people, this.analysed, this.random) = (instruments, people, analysed, random);
        var general = Factor();
        var dimensions = DimensionMeans.Keys.ToDictionary(id => id, _ => Factor());
        AnswerRecovery(general, dimensions);
        if (instruments.ContainsKey("sf36v2"))
        {
            AnswerHealthSurvey(general);
        }

        if (instruments.TryGetValue("vas", out var pain))
        {
            Answer("vas", pain.Items[0], Mix((-0.28, general), (-0.35, dimensions["pain"])), spread: 22, occasion =>
                occasion.Pain
            );
        }
    }

    public Dictionary<string, decimal?> Of(int person, string visit, string instrument) =>
        instruments[instrument]
            .Items.ToDictionary(item => item.Id, item => (decimal?)columns[(visit, instrument, item.Id)][person]);

    private void AnswerRecovery(double[][] general, Dictionary<string, double[][]> dimensions)
    {
        var qor40 = instruments["qor40"];
        var shortfalls = qor40.Items.Zip(ItemMeans).ToDictionary(pair => pair.First.Id, pair => 5 - pair.Second);
        foreach (var item in qor40.Items)
        {
            var scale = qor40.Scales.Single(candidate => !candidate.IsComposite && candidate.Items.Contains(item.Id));
            var (before, after) = DimensionMeans[scale.Id];

            // At every visit an item has the same share in what its dimension lacks of the best score.
            var share = shortfalls[item.Id] / scale.Items.Sum(id => shortfalls[id]);
            Answer("qor40", item, Mix((0.58, general), (0.5, dimensions[scale.Id])), spread: 1.25, occasion =>
                5 - (share * ((double)scale.Max - double.Lerp(after, before, occasion.Recovered)))
            );
        }
    }

    private void AnswerHealthSurvey(double[][] general)
    {
        var (survey, physical, mental) = (instruments["sf36v2"], Factor(), Factor());
        foreach (var item in survey.Items)
        {
            var isMental = survey.Scales.Any(scale =>
                scale.Id is "vt" or "sf" or "re" or "mh" && scale.Items.Contains(item.Id)
            );
            var (sign, range) = (
                item.ValueOf(item.Max) > item.ValueOf(item.Min) ? 1 : -1,
                (double)(item.Max - item.Min)
            );
            Answer(
                "sf36v2",
                item,
                Mix((sign * 0.5, general), (sign * 0.58, isMental ? mental : physical)),
                spread: 0.3 * range,
                occasion => (double)(item.Min + item.Max) / 2 + (sign * range * (0.08 + (0.17 * occasion.Recovered)))
            );
        }
    }

    /// <summary>
    /// Rounds the latent values to answers, shifted (by bisection) until they have the wanted mean despite floor and
    /// ceiling.
    /// </summary>
    private void Answer(string instrument, Item item, double[][] latent, double spread, Func<Occasion, double> mean)
    {
        var (min, max) = ((int)item.Min, (int)item.Max);
        foreach (var (index, occasion) in Occasions.Index())
        {
            int[] Cut(double centre) =>
                Array.ConvertAll(latent[index], value =>
                    Math.Clamp((int)Math.Round(centre + (spread * value)), min, max)
                );

            var centre = mean(occasion);
            for (var step = spread; step > spread / 500; step /= 2)
            {
                centre += Cut(centre).Take(analysed).Average() < mean(occasion) ? step : -step;
            }

            columns[(occasion.Visit, instrument, item.Id)] = Cut(centre);
        }
    }

    /// <summary>
    /// A standard normal value for each occasion and person: a lasting trait, the phase's state, and the hour's.
    /// </summary>
    private double[][] Factor(double ofTheHour = 0.08)
    {
        double[] Draw(double variance) =>
            [.. Enumerable.Range(0, people).Select(_ => random.Normal(sd: Math.Sqrt(variance)))];

        var lasting = (1 - ofTheHour) / 2;
        var trait = Draw(lasting);
        double[][] phases = [Draw(lasting), Draw(lasting), Draw(lasting)];
        return Array.ConvertAll(Occasions, occasion =>
            Draw(ofTheHour).Select((hour, person) => trait[person] + phases[occasion.Phase][person] + hour).ToArray()
        );
    }

    /// <summary>The factors by their loadings, and as much of its own as makes the variance 1.</summary>
    private double[][] Mix(params (double Loading, double[][] Factor)[] parts)
    {
        var rest = Math.Sqrt(1 - parts.Sum(part => part.Loading * part.Loading));
        return
        [
            .. Factor(ofTheHour: 0.4)
                .Select(
                    (own, occasion) =>
                        own.Select(
                                (value, person) =>
                                    (rest * value) + parts.Sum(part => part.Loading * part.Factor[occasion][person])
                            )
                            .ToArray()
                ),
        ];
    }

    /// <param name="Recovered">0 on the morning of day 3, and 1 before surgery.</param>
    /// <param name="Pain">The mean in mm. The paper gives none.</param>
    private sealed record Occasion(string Visit, int Phase, double Recovered, double Pain);
}
