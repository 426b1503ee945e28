using System.Globalization;
using QorTrial.Application.Exports.Source;
using QorTrial.Domain;
using QorTrial.Domain.Instruments;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Schedules;

namespace QorTrial.Application.Exports.Sdtm;

/// <summary>
/// QS: a record for each item and score of a received questionnaire, and one for a missed one. Forms and logs are not
/// questionnaires, and have none.
/// </summary>
internal sealed class Questionnaires(ExportSource source)
{
    private const string NotDone = "NOT DONE";

    private static readonly Variable[] Variables =
    [
        new("QSSPID", "Sponsor-Defined Identifier"),
        new("QSTESTCD", "Question Short Name"),
        new("QSTEST", "Question Name"),
        new("QSCAT", "Category of Question"),
        new("QSORRES", "Finding in Original Units"),
        new("QSSTRESC", "Character Result/Finding in Std Format"),
        new("QSSTRESN", "Numeric Finding in Standard Units", "float"),
        new("QSSTAT", "Completion Status"),
        new("QSREASND", "Reason Not Performed"),
        new("QSLOBXFL", "Last Observation Before Exposure Flag"),
        new("QSDRVFL", "Derived Flag"),
        Variable.VisitNumber,
        Variable.Visit,
        new("QSDTC", "Date/Time of Finding", "datetime"),
        new("QSDY", "Study Day of Finding", "integer"),
    ];

    private static readonly Test WholeForm = new("QSALL", "Questionnaires");

    private readonly TestCodes tests = new(
        source.Study.Versions.SelectMany(protocol =>
            protocol
                .Instruments.Values.Where(instrument => !instrument.IsForm)
                .OrderBy(instrument => instrument.Id, StringComparer.Ordinal)
        )
    );
    private readonly Dictionary<string, int> visitNumbers = SubjectVisits.NumbersOf(source);
    private readonly Dictionary<Item, ItemText?> texts = [];

    public static SdtmDomain Of(ExportSource source) =>
        new("QS", "Questionnaires", Variables, new Questionnaires(source).RowsOf);

    private IEnumerable<Cell[]> RowsOf(ExportedParticipant exported)
    {
        foreach (var form in exported.Forms)
        {
            var instrument = source.Study.Version(form.Submission?.ProtocolVersion ?? form.ProtocolVersion).Instruments[
                form.Instrument
            ];
            if (instrument.IsForm)
            {
                continue;
            }

            var (given, category) = (form.Submission, form.Instrument.ToUpperInvariant());
            var time = given is null
                ? null
                : exported.SiteTimeOf(given)?.ToString("uuuu-MM-dd'T'HH:mm:ss", CultureInfo.InvariantCulture)
                    ?? given.Completed.On.Iso();
            Cell[] when =
            [
                .. SubjectVisits.NumberAndNameOf(form, visitNumbers),
                time,
                SdtmDomain.StudyDay(exported, given?.Completed.On),
            ];
            IEnumerable<Result> results =
                given is not null ? ResultsOf(given, instrument)
                : form.Status == FormStatus.Missed
                    ? [new(null, WholeForm, null, null, exported.MissedReasonOf(form), IsDerived: false)]
                : [];
            foreach (var (id, test, value, words, reason, derived) in results)
            {
                var digits = value is { } number ? ExportText.Of(number) : null;
                yield return
                [
                    id,
                    test.Code,
                    test.Name,
                    category,
                    words ?? digits,
                    digits,
                    value,
                    value is null ? NotDone : null,
                    value is null ? reason : null,
                    default,
                    derived && value is not null ? "Y" : null,
                    .. when,
                ];
            }
        }
    }

    private IEnumerable<Result> ResultsOf(Submission form, Instrument instrument)
    {
        foreach (var item in instrument.Items)
        {
            if (!texts.TryGetValue(item, out var text))
            {
                // The labels on a measurement's line are not answers.
                texts[item] = text = item.IsNumber ? null : source.TextsOf(instrument, item).FirstOrDefault();
            }

            var answered = form.Answers.TryGetValue(item.Id, out var answer);
            yield return new(
                item.Id,
                tests.Of(instrument, item),
                answered ? answer : null,
                answered ? text?.Option(answer) : null,
                form.Missing.TryGetValue(item.Id, out var reason)
                    ? source.MissingReasons.Find(known => known.Id == reason)?.Text
                    : null,
                IsDerived: false
            );
        }

        foreach (var scale in instrument.Scales)
        {
            yield return new(
                scale.Id,
                tests.Of(instrument, scale),
                form.Scores.GetValueOrDefault(scale.Id),
                null,
                form.ScoreNotes.GetValueOrDefault(scale.Id),
                IsDerived: true
            );
        }
    }

    /// <param name="Reason">Why it has no value.</param>
    private sealed record Result(string? Id, Test Test, decimal? Value, string? Words, string? Reason, bool IsDerived);
}
