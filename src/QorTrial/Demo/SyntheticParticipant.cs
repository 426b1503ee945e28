using NodaTime;

namespace QorTrial.Demo;

/// <summary>How far a person gets, and what goes wrong on the way.</summary>
internal enum Progression
{
    Excluded,
    Eligible,
    ByTheBook,

    /// <summary>The surgery date has not been confirmed.</summary>
    Planned,
    Corrected,

    /// <summary>Ticks the middle answer all the way down the QoR-40.</summary>
    StraightLined,
    EarlyBaseline,
    LateMorning,
    RetestTooSoon,
    LateFollowUp,
    NoDay3,
    NoFollowUp,
    Cancelled,
    RegionalAnesthesia,
    EarlyDischarge,
    Lost,
    ConsentWithdrawn,
}

/// <summary>One synthetic person's way through a study.</summary>
/// <param name="Surgery">The site-local date, which may be to come.</param>
internal sealed record SyntheticParticipant(string Site, Progression Progression, LocalDate Surgery)
{
    public (LocalDate Date, string Reason)? Withdrawal =>
        Progression switch
        {
            Progression.Cancelled => (Surgery, "surgery-cancelled"),
            Progression.RegionalAnesthesia => (Surgery, "regional-anesthesia"),
            Progression.EarlyDischarge => (Surgery.PlusDays(2), "early-discharge"),
            Progression.ConsentWithdrawn => (Surgery.PlusDays(5), "consent-withdrawn"),
            Progression.Lost => (Surgery.PlusMonths(1).PlusDays(7), "lost"),
            _ => null,
        };

    public bool IsOperated => Progression is not (Progression.Planned or Progression.Cancelled);

    /// <summary>
    /// When they fill in that visit's forms, or null if they never do. It is daytime, which no clock change touches.
    /// </summary>
    public LocalDateTime? Attends(string visit, Random random)
    {
        LocalDateTime From(LocalDate date, int hour, int minutes) =>
            date.At(new(hour, 0)).PlusMinutes(random.Next(minutes));

        var day3 = Surgery.PlusDays(3);
        LocalDateTime? time = (visit, Progression) switch
        {
            ("preop", _) => From(Surgery.PlusDays(Progression == Progression.EarlyBaseline ? -3 : -1), 14, 300),


            (_, Progression.Planned)
            or
            ("month1", Progression.NoFollowUp or Progression.Lost)
            or (not "month1", Progression.NoDay3) => null,
            ("day3-am", _) => Progression switch
            {
                Progression.LateMorning => From(day3, 12, 30),
                Progression.RetestTooSoon => From(day3, 11, 40),
                _ => From(day3, 7, 210),
            },
            ("day3-pm", _) => Progression == Progression.RetestTooSoon ? From(day3, 12, 30) : From(day3, 15, 210),
            _ => From(
                Surgery
                    .PlusMonths(1)
                    .PlusDays(Progression == Progression.LateFollowUp ? random.Next(8, 12) : random.Next(-4, 6)),
                9,
                480
            ),
        };
        return time?.Date > Withdrawal?.Date ? null : time;
    }
}
