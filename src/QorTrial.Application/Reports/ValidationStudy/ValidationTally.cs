using NodaTime;
using QorTrial.Domain;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Protocols;
using QorTrial.Domain.Schedules;
using QorTrial.Domain.Studies;
using QorTrial.Statistics;

namespace QorTrial.Application.Reports.ValidationStudy;

/// <summary>Takes a study's casebooks one by one, and makes the report of them.</summary>
internal sealed class ValidationTally
{
    private readonly Study study;
    private readonly Protocol protocol;
    private readonly string instrument;
    private readonly string[] sites;
    private readonly List<string> visits;
    private readonly ValidationOptions options;
    private readonly VisitTally analysed;
    private readonly FeasibilityTally feasibility = new();
    private readonly List<Subject> subjects = [];
    private readonly HashSet<string> definitions = [];

    private ValidationTally(
        Study study,
        string instrument,
        string[] sites,
        List<Visit> collecting,
        ValidationOptions options
    )
    {
        (this.study, this.instrument, this.sites) = (study, instrument, sites);
        protocol = study.Versions.Last(version => version.Instruments.ContainsKey(instrument));
        visits = collecting.ConvertAll(visit => visit.Id);
        this.options = options with { Visits = options.Visits.Among(collecting, protocol.Validation) };
        analysed = new(protocol.Instruments[instrument]);
    }

    /// <param name="instrument">One that some version collects; null takes the protocol's first questionnaire.</param>
    /// <param name="sites">Only people who are now at these count, with the forms collected at these.</param>
    public static Outcome<ValidationTally> Start(
        Study study,
        string? instrument,
        string[] sites,
        ValidationOptions options
    )
    {
        var questionnaires = study.Questionnaires.ToList();
        instrument ??= questionnaires.FirstOrDefault();
        if (instrument is null || !questionnaires.Contains(instrument))
        {
            return Refusal.Invalid(
                "instrument",
                "The validation report is about a questionnaire of the scheduled visits. "
                    + (
                        questionnaires.Count == 0
                            ? "This study has none."
                            : $"Expected one of: {string.Join(", ", questionnaires)}."
                    )
            );
        }

        var collecting = study
            .Versions.Reverse()
            .SelectMany(version => version.Visits)
            .Where(visit => visit.Instruments.Contains(instrument))
            .DistinctBy(visit => visit.Id)
            .ToList();
        Refusal? RefuseVisit(string field, string? given, string? partner = null) =>
            given is null ? null
            : !collecting.Exists(visit => visit.Id == given)
                ? Refusal.Invalid(
                    field,
                    $"{instrument} is not collected at {Quote.Of(given)}. Expected one of: "
                        + $"{string.Join(", ", collecting.Select(visit => visit.Id))}."
                )
            : given == partner ? Refusal.Invalid(field, "A visit cannot be compared with itself.")
            : null;

        var (baseline, followUp, test, retest, single) = options.Visits;
        if (
            (
                RefuseVisit("baseline", baseline)
                ?? RefuseVisit("followUp", followUp, baseline)
                ?? RefuseVisit("test", test)
                ?? RefuseVisit("retest", retest, test)
                ?? RefuseVisit("visit", single)
            ) is
            { } refusal
        )
        {
            return refusal;
        }

        var tally = new ValidationTally(study, instrument, sites, collecting, options);
        return tally.analysed.RefuseComponents(options.Components) ?? (Outcome<ValidationTally>)tally;
    }

    public void Add(Casebook casebook)
    {
        var (participant, schedule) = (casebook.Participant, casebook.Schedule);
        if (!sites.Contains(participant.Site))
        {
            return;
        }

        feasibility.Add(schedule.Status);
        var forms = schedule.Forms.Where(form => sites.Contains(form.Site)).ToList();
        var included =
            options.Population == Population.Completers
                ? schedule.Status == ParticipantStatus.Completed
                : participant.EnrolledOn is not null;
        foreach (var form in forms.Where(form => form.Instrument == instrument))
        {
            var definition = casebook
                .Study.Version(form.Submission?.ProtocolVersion ?? form.ProtocolVersion)
                .Instruments[instrument];
            feasibility.Add(form, definition.Items.Count);
            if (included && form.Submission is { } submission)
            {
                definitions.Add(submission.Definition);
                if (submission.Visit == options.Visits.Visit)
                {
                    analysed.Add(submission, definition);
                }
            }
        }

        if (included)
        {
            subjects.Add(
                new(
                    participant.Site,
                    participant.Fields,
                    forms
                        .Where(form => form.Submission is not null)
                        .ToDictionary(form => form.Id, form => form.Submission!.Scores)
                )
            );
        }
    }

    public ValidationReport Report(Instant asOf)
    {
        var (outline, compared, fields, flow) = (
            analysed.Outline,
            options.Visits,
            ReportedField.In(study),
            feasibility.Report(visits)
        );
        return new(
            study.Id,
            study.Latest.Synthetic,
            asOf,
            sites,
            outline,
            options.Population,
            subjects.Count,
            compared,
            [.. Notes(flow.Enrolled)],
            Demographics.Of(subjects, fields, sites),
            flow,
            visits.ConvertAll(visit => new VisitScores(
                visit,
                [.. outline.Scales.Select(scale => ScaleDistribution.Of(scale, subjects.Values(Score(visit, scale))))]
            )),
            Compare(compared.Baseline, compared.FollowUp, "a baseline and a follow-up", (scale, pairs) =>
                new ScaleChange(scale, Responsiveness.Of(pairs))
            ),
            analysed.Analyze(options.Components),
            Compare(compared.Test, compared.Retest, "a test and a retest", ScaleAgreement.Of),
            [.. Comparator.All(subjects, protocol, outline, compared.Visit!, fields)],
            [
                .. from field in fields
                where field.Categories is not null
                from scale in outline.Scales
                select KnownGroups.Of(subjects, field, scale.Id, Score(compared.Visit!, scale)),
            ]
        );
    }

    private Func<Subject, double?> Score(string visit, ScaleOutline scale) =>
        Subject.Score(visit, instrument, scale.Id);

    private VisitComparison<T> Compare<T>(
        string? first,
        string? second,
        string roles,
        Func<string, Pair[], T> compare
    ) =>
        first is not null && second is not null
            ? new(
                [
                    .. analysed.Outline.Scales.Select(scale =>
                        compare(scale.Id, subjects.Pairs(Score(first, scale), Score(second, scale)))
                    ),
                ],
                null
            )
            : new(
                null,
                visits.Count < 2
                    ? $"{instrument} is collected at one visit only."
                    : $"No two visits are known to be {roles}. "
                        + "Choose them, or name them under 'validation' in the protocol."
            );

    private IEnumerable<string> Notes(int enrolled)
    {
        if (subjects.Count == 0)
        {
            yield return enrolled > 0 ? "No one has completed every form yet." : "No one is enrolled yet.";
        }

        if (definitions.Count > 1)
        {
            yield return $"These forms were scored by {definitions.Count} different definitions of {instrument}. Each keeps its own scores.";
        }
    }
}
