using QorTrial.Domain.Protocols;

namespace QorTrial.Demo;

/// <summary>
/// Synthetic fields like Table 1 of Lee et al. (2018). The first 200 people have its counts of sex, ASA status,
/// education and marital status.
/// </summary>
internal sealed class FieldModel(Random random)
{
    private static readonly (string Field, FieldValue Value)[] Exclusions =
    [
        ("willing", FieldValue.Of(false)),
        ("asa", FieldValue.Of(3m)),
        ("age", FieldValue.Of(83m)),
        ("willing", FieldValue.Of(false)),
        ("readsKorean", FieldValue.Of(false)),
        ("cognitiveImpairment", FieldValue.Of(true)),
        ("severeIllness", FieldValue.Of(true)),
    ];

    private readonly string[] sexes = random.Deal(("female", 135), ("male", 65));
    private readonly decimal[] statuses = random.Deal((1m, 146), (2m, 54));
    private readonly string[] educations = random.Deal(
        ("primary", 21),
        ("secondary", 26),
        ("high-school", 91),
        ("college", 62)
    );
    private readonly string[] marriages = random.Deal(("married", 164), ("divorced-or-widowed", 12), ("single", 24));

    public Dictionary<string, FieldValue?> AtScreening(int person, bool eligible)
    {
        var card = person % sexes.Length;
        var female = sexes[card] == "female";
        var height = random.Normal(female ? 156.6 : 169.2, 5.8);
        var surgery = random.Deal(
            ("general", female ? 75 : 46),
            ("orthopedic", female ? 25 : 15),
            ("gynecologic", female ? 30 : 0),
            ("ent", 4),
            ("other", female ? 1 : 0)
        )[0];
        var fields = new Dictionary<string, FieldValue?>
        {
            ["age"] = Number(Math.Clamp(random.Normal(49, 12), 19, 77)),
            ["sex"] = FieldValue.Of(sexes[card]),
            ["asa"] = FieldValue.Of(statuses[card]),
            ["electiveGeneralAnesthesia"] = FieldValue.Of(true),
            ["readsKorean"] = FieldValue.Of(true),
            ["cognitiveImpairment"] = FieldValue.Of(false),
            ["severeIllness"] = FieldValue.Of(false),
            ["substanceAbuse"] = FieldValue.Of(false),
            ["willing"] = FieldValue.Of(true),
            ["height"] = Number(height, decimals: 1),
            ["weight"] = Number(random.Skewed(24.6, 3.8) * height * height / 10_000, decimals: 1),
            ["education"] = FieldValue.Of(educations[card]),
            ["maritalStatus"] = FieldValue.Of(marriages[card]),
            ["surgeryType"] = FieldValue.Of(surgery),
        };
        if (!eligible)
        {
            var (name, value) = Exclusions[person % Exclusions.Length];
            fields[name] = value;
        }

        return fields;
    }

    /// <summary>In days. Whoever is not discharged early stays beyond day 3.</summary>
    public int HospitalStay() => Math.Clamp((int)Math.Round(random.Skewed(11.4, 7.6)), 4, 60);

    /// <param name="stay">Null for someone who is still in hospital.</param>
    public Dictionary<string, FieldValue?> AfterSurgery(int? stay)
    {
        var minutes = random.Skewed(128.2, 61.4);
        return new()
        {
            ["surgeryTime"] = Number(minutes),
            ["anesthesiaTime"] = Number(minutes + random.Skewed(40, 15)),
            ["recoveryRoomStay"] = Number(random.Skewed(76.1, 21.1)),
            ["hospitalStay"] = stay is { } days ? Number(days) : null,
        };
    }

    private static FieldValue Number(double value, int decimals = 0) =>
        FieldValue.Of(Math.Round((decimal)value, decimals));
}
