using NodaTime;
using QorTrial.Domain.Deviations;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Protocols;

namespace QorTrial.Domain.Alerts;

/// <summary>When a major deviation escalates, unless it is acknowledged, resolved or retracted first.</summary>
public sealed record Escalation(Deviation Deviation, Instant At)
{
    public static IEnumerable<Escalation> Of(Casebook casebook) =>
        casebook
            .Participant.Deviations.Where(deviation =>
                deviation is { State: DeviationState.Open, Finding.Severity: Severity.Major }
            )
            .Select(deviation => new Escalation(
                deviation,
                deviation.RaisedAt + casebook.Protocol.Alerts.EscalateAfter
            ));
}
