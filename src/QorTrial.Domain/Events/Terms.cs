using NodaTime;
using QorTrial.Application.Studies;
using QorTrial.Domain.Studies;

namespace QorTrial.Domain.Events;

/// <summary>
/// The words that sentences use for a protocol's ids, and for times. With no study, an id stands for itself.
/// </summary>
internal sealed record Terms(Study? Study, DateTimeZone Zone)
{
    public static string Day(LocalDate date) => ProtocolWords.Date(date);

    public string Time(Instant at) => ProtocolWords.Time(at, Zone);

    /// <summary>With its seconds where it has any, so that two different times never read the same.</summary>
    public string ExactTime(Instant at) =>
        Time(at) + (at.InZone(Zone).Second is > 0 and var second ? $":{second:00}" : "");

    public string Site(string id) => Study?.Latest.FindSite(id)?.Name ?? id;

    public string Instrument(string id) => Study is null ? id : ProtocolWords.Instrument(Study, id);

    public string Instruments(IEnumerable<string> ids) => string.Join(", ", ids.Select(Instrument));

    public string Criterion(string id) => Study is null ? id : ProtocolWords.Criterion(Study, id);

    public string WithdrawalReason(string id) => Study is null ? id : ProtocolWords.WithdrawalReason(Study, id);

    public string Arm(string id) => Study is null ? id : ProtocolWords.Arm(Study, id);

    public string Field(string name) => Study is null ? name : ProtocolWords.Field(Study.Latest, name);

    public string Scale(string instrument, string id) =>
        Study
            ?.Versions.SelectMany(protocol => protocol.Instruments.GetValueOrDefault(instrument)?.ScoreScales ?? [])
            .LastOrDefault(scale => scale.Id == id)
            ?.Label
        ?? id;
}
