using QorTrial.Domain.Protocols;
using QorTrial.Statistics;

namespace QorTrial.Application.Reports.ValidationStudy;

/// <summary>Another measure, against each of the instrument's scales at <paramref name="Visit"/>.</summary>
/// <param name="Instrument">Null for a field.</param>
/// <param name="Measure">The other instrument's scale, or the field.</param>
/// <param name="MeasuredAt">The visit of the other instrument's form.</param>
public sealed record Comparator(
    string Visit,
    string? Instrument,
    string Measure,
    string Label,
    string? MeasuredAt,
    IReadOnlyList<ComparatorCorrelation> Scales
)
{
    /// <summary>
    /// At the analysed visit: every scale of every other questionnaire, from the next visit that collects it or else
    /// the last before, and every numeric field. At the other visits: the main scales of the instruments collected
    /// there.
    /// </summary>
    internal static IEnumerable<Comparator> All(
        List<Subject> subjects,
        Protocol protocol,
        InstrumentOutline own,
        string analysed,
        IEnumerable<ReportedField> fields
    )
    {
        ComparatorCorrelation[] Correlate(string visit, Func<Subject, double?> measure) =>
            [
                .. own.Scales.Select(scale => new ComparatorCorrelation(
                    scale.Id,
                    Spearman.Of(subjects.Pairs(Subject.Score(visit, own.Id, scale.Id), measure))
                )),
            ];

        Comparator With(string visit, string other, ScaleOutline scale, string at) =>
            new(visit, other, scale.Id, scale.Label, at, Correlate(visit, Subject.Score(at, other, scale.Id)));

        var others = protocol
            .Visits.SelectMany(visit => visit.Instruments)
            .Distinct()
            .Where(id => id != own.Id && !protocol.Instruments[id].IsForm)
            .Select(id => InstrumentOutline.Of(protocol.Instruments[id]))
            .ToList();
        var nearestFirst = protocol
            .Visits.SkipWhile(visit => visit.Id != analysed)
            .Concat(protocol.Visits.Reverse())
            .ToList();
        return
        [
            .. from other in others
            let at = nearestFirst.First(visit => visit.Instruments.Contains(other.Id))
            from scale in other.Scales
            select With(analysed, other.Id, scale, at.Id),
            .. from reported in fields
            where reported.Categories is null
            select new Comparator(
                analysed,
                null,
                reported.Field.Name,
                reported.Field.Name,
                null,
                Correlate(analysed, Subject.Number(reported.Field))
            ),
            .. from visit in protocol.Visits
            where visit.Id != analysed && visit.Instruments.Contains(own.Id)
            from other in others
            where visit.Instruments.Contains(other.Id)
            from scale in other.MainScales()
            select With(visit.Id, other.Id, scale, visit.Id),
        ];
    }
}

public sealed record ComparatorCorrelation(string Scale, Spearman Spearman);
