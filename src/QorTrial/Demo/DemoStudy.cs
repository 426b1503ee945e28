using System.Text;
using NodaTime;
using QorTrial.Domain.Protocols;

namespace QorTrial.Demo;

/// <summary>
/// One of the demo's two studies without arms: the example protocol under another name, and who takes part in it.
/// </summary>
/// <param name="Seed">Fixes every draw, so that each demo shows the same people.</param>
internal sealed record DemoStudy(
    string Source,
    Protocol Protocol,
    IReadOnlyList<SyntheticParticipant> Courses,
    int Seed
)
{
    public const string FinishedId = "demo-finished";
    public const string RunningId = "demo-running";

    /// <summary>
    /// What each site has in hand, by the day of surgery counted from its own today. Each case holds at any hour.
    /// </summary>
    private static readonly (Progression Progression, int Day)[] Caseload =
    [
        (Progression.ByTheBook, -52),
        (Progression.NoFollowUp, -43),
        (Progression.Corrected, -39),
        (Progression.NoFollowUp, -33),
        (Progression.Excluded, -20),
        (Progression.ConsentWithdrawn, -14),
        (Progression.NoDay3, -8),
        (Progression.EarlyBaseline, -6),
        (Progression.LateMorning, -5),
        (Progression.RetestTooSoon, -4),
        (Progression.NoDay3, -4),
        (Progression.NoDay3, -3),
        (Progression.Planned, -2),
        (Progression.ByTheBook, -1),
        (Progression.Planned, 1),
        (Progression.Planned, 5),
        (Progression.Eligible, 8),
    ];

    /// <summary>
    /// What sets the sites apart, so that site risk has something to find: careless answers at one, and many failed
    /// screenings at another.
    /// </summary>
    private static readonly (string Site, Progression Progression, int[] Days)[] Particulars =
    [
        ("jeonju", Progression.ByTheBook, [-47, -24, -12, -6]),
        ("los-angeles", Progression.StraightLined, [-17, -13, -7, -6, -5, -4]),
        ("sydney", Progression.Excluded, [-45, -36, -27, -22, -15, -9, -3, 2]),
    ];

    /// <summary>
    /// The flow of Lee et al. (2018). The paper counts no exclusions, and leaves 12 people unaccounted for, who are
    /// lost here.
    /// </summary>
    public static DemoStudy Finished()
    {
        const int Seed = 2018;
        var (source, protocol) = Derive(
            FinishedId,
            "Validation of the Korean QoR-40 (synthetic, finished)",
            Resource("qor40k.yaml")
        );
        var random = new Random(Seed);
        var stories = random.Deal(
            (Progression.ByTheBook, 155),
            (Progression.Corrected, 6),
            (Progression.LateFollowUp, 6),
            (Progression.LateMorning, 3),
            (Progression.RetestTooSoon, 2),
            (Progression.EarlyBaseline, 1),
            (Progression.Cancelled, 2),
            (Progression.RegionalAnesthesia, 2),
            (Progression.EarlyDischarge, 11),
            (Progression.Lost, 12),
            (Progression.Excluded, 21)
        );
        var sites = random.Deal([.. protocol.Sites.Zip([80, 64, 44, 33], (site, people) => (site.Id, people))]);

        // Most of those who are lost trade places with completers of the smallest site, which site risk then flags.
        var small = protocol.Sites[^1].Id;
        int[] Places(Progression story, bool there) =>
            [
                .. Enumerable
                    .Range(0, sites.Length)
                    .Where(index => stories[index] == story && (sites[index] == small) == there),
            ];

        foreach (
            var (lost, completer) in Places(Progression.Lost, there: false)
                .Skip(1)
                .Zip(Places(Progression.ByTheBook, there: true))
        )
        {
            (sites[lost], sites[completer]) = (small, sites[lost]);
        }

        LocalDate Weekday(int index) => new LocalDate(2025, 1, 13).PlusWeeks(index / 6).PlusDays(index % 6 * 5 / 6);
        return new(
            source,
            protocol,
            [.. stories.Select((story, index) => new SyntheticParticipant(sites[index], story, Weekday(index)))],
            Seed + 1
        );
    }

    public static DemoStudy Running(Instant now)
    {
        // Without days of grace a form is missed as its window closes, and none is ever overdue.
        var (source, protocol) = Derive(
            RunningId,
            "Recovery after surgery (synthetic, running)",
            WithForms(Resource("qor40k.yaml")),
            "entryGraceDays: 2"
        );
        var courses = protocol.Sites.SelectMany(site =>
            Caseload
                .Concat(
                    Particulars
                        .Where(own => own.Site == site.Id)
                        .SelectMany(own => own.Days.Select(day => (own.Progression, Day: day)))
                )
                .Select(one => new SyntheticParticipant(
                    site.Id,
                    one.Progression,
                    now.InZone(site.TimeZone).Date.PlusDays(one.Day)
                ))
        );
        return new(source, protocol, [.. courses], Seed: 40);
    }

    public static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(DemoStudy).Assembly.GetManifestResourceStream(name)!, Encoding.UTF8);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }

    public static Protocol Read(string id, string source)
    {
        var parsed = ProtocolReader.Read(source);
        return parsed.Value
            ?? throw new InvalidOperationException(
                $"The protocol of {id} has faults: {string.Join("; ", parsed.Faults)}"
            );
    }

    /// <summary>Adds the forms to the first and the last visit, an unscheduled visit, and the medication log.</summary>
    private static string WithForms(string example) =>
        example
            .Replace("  - id: preop\n", "  - id: preop\n    forms: [history, vitals]\n", StringComparison.Ordinal)
            .Replace("  - id: month1\n", "  - id: month1\n    forms: [vitals]\n", StringComparison.Ordinal)
            .Replace(
                "\nwithdrawalReasons:",
                $"  - {{ id: extra, unscheduled: true, forms: [vitals] }}\n\n{Resource("forms.yaml")}\nwithdrawalReasons:",
                StringComparison.Ordinal
            );

    private static (string Source, Protocol Protocol) Derive(
        string id,
        string title,
        string example,
        params string[] settings
    )
    {
        var kept = example
            .Split('\n')
            .Where(line => line.Split(':')[0] is not ("id" or "title") && !line.StartsWith('#'));
        var source = string.Join('\n', [$"id: {id}", $"title: {title}", "synthetic: true", .. settings, .. kept]);
        return (source, Read(id, source));
    }
}
