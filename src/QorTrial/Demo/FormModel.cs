using NodaTime;
using QorTrial.Domain;
using QorTrial.Domain.Forms;
using QorTrial.Domain.Participants.Commands;
using QorTrial.Domain.Protocols;
using QorTrial.Domain.Schedules;

namespace QorTrial.Demo;

/// <summary>
/// Synthetic values for the forms in forms.yaml. A few people's forms have a slip, so that every site has automatic
/// queries to answer.
/// </summary>
internal sealed class FormModel(int seed, int person, IReadOnlyDictionary<string, FieldValue?> fields)
{
    private static readonly (string Condition, string Drug, decimal Dose, string Route)[] Treatments =
    [
        ("htn", "Amlodipine", 5, "PO"),
        ("dm", "Metformin", 1000, "PO"),
        ("asthma", "Budesonide", 0.4m, "INH"),
    ];

    /// <summary>Each person has their own, so that what is drawn for forms changes nothing else in the demo.</summary>
    private readonly Random random = new((seed * 1000) + person);

    private List<string> Conditions =>
        field ??= [.. Treatments.Where(_ => random.Next(4) == 0).Select(treatment => treatment.Condition)];

    public GivenValues Of(string visit, string form, LocalDate on) => form == "history" ? History(on) : Vitals(visit);

    /// <summary>
    /// The medication log, and for some an unscheduled visit, as far as they have happened before today.
    /// </summary>
    public IEnumerable<ParticipantCommand> Repeats(SyntheticParticipant course, LocalDate today)
    {
        foreach (var (_, drug, dose, route) in Treatments.Where(treatment => Conditions.Contains(treatment.Condition)))
        {
            yield return Medicine(drug, dose, route, $"{today.Year - random.Next(2, 12)}", stopped: null);
        }
        if (course.IsOperated && course.Surgery < today)
        {
            var stopped = course.Surgery.PlusDays(random.Next(2, 8));
            yield return Medicine("Paracetamol", 3000, "IV", course.Surgery.Iso(), stopped < today ? stopped : null);
        }
        if (course.Progression == Progression.Corrected)
        {
            yield return Submit.Of(
                FormId.Of("extra", "vitals", 1),
                new(course.Surgery.PlusDays(9), null, null),
                Vitals("extra")
            );
        }
    }

    private static AddLogRow Medicine(string drug, decimal dose, string route, string started, LocalDate? stopped) =>
        new(
            "medications",
            GivenValues.Of(
                new Dictionary<string, FieldValue?>
                {
                    ["drug"] = FieldValue.Of(drug),
                    ["dose"] = FieldValue.Of(dose),
                    ["route"] = FieldValue.Of(route),
                    ["started"] = FieldValue.Of(started),
                    ["ongoing"] = FieldValue.Of(stopped is null),
                    ["stopped"] = stopped is { } date ? FieldValue.Of(date.Iso()) : null,
                }
            )
        );

    private GivenValues History(LocalDate on)
    {
        var smokes = random.Next(5) == 0 || person % 13 == 5;
        return GivenValues.Of(
            new Dictionary<string, FieldValue?>
            {
                ["hospital_number"] = FieldValue.Of($"SYNTHETIC-{person + 1:D4}"),
                ["conditions"] = FieldValue.OfCodes(Conditions.DefaultIfEmpty("none")),
                ["dm_since"] = Conditions.Contains("dm") ? FieldValue.Of($"{on.Year - random.Next(12, 15)}") : null,
                ["smokes"] = FieldValue.Of(smokes),
                ["per_day"] = smokes && person % 13 != 5 ? FieldValue.Of(random.Next(1, 6) * 5) : null,
            }
        );
    }

    private GivenValues Vitals(string visit)
    {
        FieldValue Number(double mean, double sd, int decimals = 0) =>
            FieldValue.Of(Math.Round((decimal)random.Normal(mean, sd), decimals));

        var (high, low) = (Number(Conditions.Contains("htn") ? 142 : 122, 10), Number(76, 7));
        var (isSwapped, isUnweighed) = (visit == "preop" && person % 7 == 3, visit == "preop" && person % 11 == 6);
        return GivenValues.Of(
            new Dictionary<string, FieldValue?>
            {
                ["kg"] = isUnweighed ? null : Number((double)fields["weight"]!.Number!.Value, 0.8, decimals: 1),
                ["temperature"] = Number(visit == "extra" ? 38.4 : 36.6, 0.3, decimals: 1),
                ["sbp"] = isSwapped ? low : high,
                ["dbp"] = isSwapped ? high : low,
                ["pulse"] = Number(72, 8),
            },
            isUnweighed ? new Dictionary<string, string?> { ["kg"] = "not-done" } : null
        );
    }
}
