using QorTrial.Application.Exports.Source;
using QorTrial.Application.Storage;
using QorTrial.Domain;
using QorTrial.Domain.Deviations;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Studies;

namespace QorTrial.Application.Exports.Odm;

/// <summary>
/// A part of a participant's data as ODM holds it. <see cref="OdmDesign"/> defines the same forms and items.
/// </summary>
/// <param name="Site">The site that it stays with; null if it moves with the participant.</param>
/// <param name="Source">What the items are read from. While that is the same object, they have not changed.</param>
internal sealed record OdmForm(
    string Event,
    string Name,
    string? RepeatKey,
    string? Site,
    object Source,
    Func<IEnumerable<(string Item, string? Value)>> Items
)
{
    public (string, string, string?) Key => (Event, Name, RepeatKey);

    public static IEnumerable<OdmForm> Of(Participant person, Study study)
    {
        yield return new(Oid.ParticipantEvent, Oid.Entry, null, null, person, () =>
            [
                .. Named(
                    ("id", person.Id),
                    ("site", person.Site),
                    ("screenedOn", person.ScreenedOn.Iso()),
                    ("failedCriteria", string.Join(' ', person.FailedCriteria)),
                    ("enrolledOn", person.EnrolledOn?.Iso())
                ),
                .. person.Fields.Select(field => (Oid.Field(field.Key), ExportText.Of(field.Value))),
                .. person.Milestones.Select(milestone => (Oid.Milestone(milestone.Key), milestone.Value.Date.Iso())),
                .. person.Milestones.Select(milestone =>
                    (Oid.Planned(milestone.Key), ExportText.Of(milestone.Value.Planned))
                ),
            ]
        );

        foreach (var (index, consent) in person.Consents.Index())
        {
            yield return new(Oid.ParticipantEvent, Oid.Consent, $"{index + 1}", null, consent, () =>
                Named(("consentedOn", consent.Date.Iso()), ("protocolVersion", $"{consent.ProtocolVersion}"))
            );
        }

        foreach (var (index, left) in person.Withdrawals.Index())
        {
            yield return new(Oid.ParticipantEvent, Oid.Withdrawal, $"{index + 1}", null, left, () =>
                Named(
                    ("withdrawnOn", left.Date.Iso()),
                    ("withdrawalReason", left.Reason),
                    ("reinstatedOn", left.ReinstatedOn?.Iso())
                )
            );
        }

        foreach (
            var (index, deviation) in person
                .Deviations.Index()
                .Where(pair => pair.Item.State != DeviationState.Retracted)
        )
        {
            var finding = deviation.Finding;
            yield return new(Oid.ParticipantEvent, Oid.Deviation, $"{index + 1}", finding.Site, deviation, () =>
                Named(
                    ("kind", finding.Kind.Name()),
                    ("visit", finding.Visit),
                    ("instruments", string.Join(' ', finding.Instruments)),
                    ("severity", finding.Severity.Name()),
                    ("state", deviation.State.Name()),
                    ("occurredOn", deviation.OccurredOn?.Iso()),
                    ("description", deviation.Description),
                    ("cause", deviation.Resolution?.Cause),
                    ("action", deviation.Resolution?.Action)
                )
            );
        }

        foreach (
            var form in person.MarkedMissed.OrderBy(form => $"{form.Visit} {form.Instrument}", StringComparer.Ordinal)
        )
        {
            yield return new(Oid.Visit(form.Visit), Oid.Missed, form.Instrument, null, form, () =>
                Named(("missedInstrument", form.Instrument))
            );
        }

        foreach (
            var (index, form) in person
                .Submissions.GroupBy(form => (form.Visit, form.Instrument))
                .SelectMany(repeats => repeats.Index())
        )
        {
            if (form.State != SubmissionState.Voided)
            {
                yield return new(
                    Oid.Visit(form.Visit),
                    Oid.Instrument(form.Instrument),
                    $"{index + 1}",
                    form.Site,
                    form,
                    () => ItemsOf(form, study)
                );
            }
        }
    }

    private static IEnumerable<(string Item, string? Value)> ItemsOf(Submission form, Study study)
    {
        var instrument = study.Version(form.ProtocolVersion).Instruments[form.Instrument];
        return
        [
            .. Named(
                ("completedAt", ExportText.CompletionOf(form, study.ZoneOf(form.Site))),
                ("secondsToComplete", $"{form.SecondsToComplete}"),
                ("protocolVersion", $"{form.ProtocolVersion}"),
                ("superseded", ExportText.Of(form.State == SubmissionState.Superseded))
            ),
            .. instrument
                .Items.Where(item => form.Answers.ContainsKey(item.Id))
                .Select(item => (Oid.Answer(form.Instrument, item.Id), ExportText.Of(form.Answers[item.Id]))),
            .. instrument.Scales.Select(scale =>
                (
                    Oid.Score(form.Instrument, scale.Id),
                    form.Scores.GetValueOrDefault(scale.Id) is { } score ? ExportText.Of(score) : null
                )
            ),
        ];
    }

    private static IEnumerable<(string Item, string? Value)> Named(params (string Name, string? Value)[] items) =>
        items.Select(item => (Oid.Item(item.Name), item.Value));
}
