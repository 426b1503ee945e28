using QorTrial.Domain.Instruments;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Schedules;

namespace QorTrial.Web.Pages.Participants;

/// <summary>One participant's forms of one instrument, in the order of the visits.</summary>
public sealed record Trajectory(Instrument Instrument, IReadOnlyList<ScheduledForm> Forms)
{
    /// <summary>
    /// The scales that sum an instrument up: its total, or else its summary scores, or else its first.
    /// </summary>
    public static IEnumerable<Scale> HeadlinesOf(Instrument instrument) =>
        instrument.Scales.Where(scale => scale.Id == "total").ToList() is { Count: > 0 } total ? total
        : instrument.Scales.Where(scale => scale.IsComposite).ToList() is { Count: > 0 } summaries
            ? summaries.TakeLast(2)
        : instrument.Scales.Take(1);

    /// <summary>Only questionnaires of which a form was received.</summary>
    public static IEnumerable<Trajectory> AllOf(Casebook casebook) =>
        from form in casebook.Schedule.Forms
        group form by form.Instrument into forms
        let version = forms.Max(form => form.Submission?.ProtocolVersion)
        where version is not null && casebook.Study.Version(version.Value).Instruments[forms.Key] is { IsForm: false }
        select new Trajectory(casebook.Study.Version(version.Value).Instruments[forms.Key], [.. forms]);

    public decimal?[] ScoresOf(Scale scale) =>
        [.. Forms.Select(form => form.Submission?.Scores.GetValueOrDefault(scale.Id))];
}
