using NodaTime;
using QorTrial.Domain.Participants.Commands;

namespace QorTrial.Demo;

/// <summary>All that a site enters about one synthetic person, in order.</summary>
internal sealed record EntryPlan(string Participant, string Site, IReadOnlyList<ParticipantCommand> Commands);

/// <summary>Turns a study's courses into the commands that record what has happened by now.</summary>
internal sealed class EntryPlanner
{
    private readonly DemoStudy study;
    private readonly Instant now;
    private readonly Random random;
    private readonly Random pace;
    private readonly FieldModel fields;
    private readonly AnswerModel answers;

    private EntryPlanner(DemoStudy study, Instant now)
    {
        (this.study, this.now, random, pace) = (study, now, new(study.Seed), new(study.Seed + 1));
        (fields, answers) = (
            new(random),
            new(study.Protocol.Instruments, study.Courses.Count, study.Courses.Count(Stays), random)
        );
    }

    public static List<EntryPlan> Write(DemoStudy study, Instant now)
    {
        var writer = new EntryPlanner(study, now);
        var named = study
            .Courses.GroupBy(course => course.Site)
            .SelectMany(site =>
                site.Select((course, index) => (Id: IdOf(site.Key, index + 1), SyntheticParticipant: course))
            );

        // The models give the paper's means to those who stay, who come first, and its counts to all but the excluded,
        // who come last.
        return
        [
            .. named
                .OrderBy(one => one.SyntheticParticipant.Progression == Progression.Excluded)
                .ThenBy(one => !Stays(one.SyntheticParticipant))
                .Select(
                    (one, person) =>
                        new EntryPlan(
                            one.Id,
                            one.SyntheticParticipant.Site,
                            [.. writer.CommandsOf(one.Id, person, one.SyntheticParticipant)]
                        )
                ),
        ];
    }

    /// <summary>The id of a site's nth person: "SEO-007".</summary>
    public static string IdOf(string site, int number) => $"{site[..3].ToUpperInvariant()}-{number:D3}";

    private static bool Stays(SyntheticParticipant course) =>
        course is { Progression: not Progression.Excluded, Withdrawal: null };

    private IEnumerable<ParticipantCommand> CommandsOf(string id, int person, SyntheticParticipant course)
    {
        var local = now.InZone(study.Protocol.FindSite(course.Site)!.TimeZone).LocalDateTime;
        var seen = LocalDate.Min(course.Surgery.PlusDays(-random.Next(4, 10)), local.Date);
        var screened = fields.AtScreening(person, eligible: course.Progression != Progression.Excluded);
        yield return new Screen(id, course.Site, seen, screened);
        if (course.Progression is Progression.Excluded or Progression.Eligible)
        {
            yield break;
        }

        yield return new Enroll(seen, seen);
        var forms = new FormModel(study.Seed, person, screened);
        foreach (
            var form in FormsOf(person, course, local, forms)
                .Concat(study.Protocol.Logs.Any() ? forms.Repeats(course, local.Date) : [])
        )
        {
            yield return form;
        }

        if (course.Withdrawal is var (date, reason))
        {
            yield return new Withdraw(date, reason);
        }

        // Only now, or each past window would be missed at once and then retracted.
        yield return new SetMilestone("surgery", course.Surgery, Planned: !course.IsOperated);
        if (course.IsOperated)
        {
            var stay = course.Progression == Progression.EarlyDischarge ? 2 : fields.HospitalStay();
            var discharged = course.Surgery.PlusDays(stay) < local.Date;
            yield return new RecordFields(fields.AfterSurgery(discharged ? stay : null));
            if (discharged)
            {
                yield return new SetMilestone("discharge", course.Surgery.PlusDays(stay));
            }
        }
    }

    private IEnumerable<ParticipantCommand> FormsOf(
        int person,
        SyntheticParticipant course,
        LocalDateTime local,
        FormModel forms
    )
    {
        foreach (var visit in study.Protocol.Visits)
        {
            // Today's forms are left for whoever tries the demo.
            if (course.Attends(visit.Id, random) is not { } time || time.Date >= local.Date)
            {
                continue;
            }

            foreach (var instrument in visit.Instruments)
            {
                if (study.Protocol.Instruments[instrument].IsForm)
                {
                    yield return Submit.Of(
                        new(visit.Id, instrument),
                        new(time.Date, time.TimeOfDay, null),
                        forms.Of(visit.Id, instrument, time.Date)
                    );
                    continue;
                }

                var given = answers.Of(person, visit.Id, instrument);
                given = (course.Progression, instrument) is (Progression.StraightLined, "qor40")
                    ? given.ToDictionary(answer => answer.Key, _ => (decimal?)3)
                    : given;
                var mistyped =
                    course.Progression == Progression.Corrected && (visit.Id, instrument) is ("day3-am", "qor40");
                var seconds = (int)((given.Count + 1) * pace.Skewed(mean: 9, sd: 2.5)); // The paper's "about 6 minutes" for 40 items.
                yield return new Submit(
                    visit.Id,
                    instrument,
                    new(time.Date, time.TimeOfDay, null),
                    mistyped ? new(given) { ["q7"] = (given["q7"] % 5) + 1 } : given,
                    SecondsToComplete: seconds
                );
                if (mistyped)
                {
                    yield return new Correct(
                        visit.Id,
                        instrument,
                        "Typing error, found against the paper form.",
                        new Dictionary<string, decimal?> { ["q7"] = given["q7"] }
                    );
                }
            }
        }
    }
}
