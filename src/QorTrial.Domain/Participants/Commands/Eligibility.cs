using QorTrial.Domain.Forms;
using QorTrial.Domain.Instruments;
using QorTrial.Domain.Protocols;
using QorTrial.Domain.Studies;

namespace QorTrial.Domain.Participants.Commands;

/// <summary>A participant's fields, judged by the criteria of one protocol version.</summary>
internal sealed class Eligibility(FormLogic fields, IReadOnlyList<string> failedBefore)
{
    /// <summary>
    /// A field that a criterion needs and that is blank is an error, never a pass. An expression does not need a field
    /// that the other answers hide.
    /// </summary>
    public IEnumerable<Fault> Blanks =>
        fields.Protocol.Eligibility.SelectMany(
            criterion => Needs(criterion).Where(name => fields.ValueOf(name) is null),
            (criterion, name) =>
                new Fault($"fields.{name}", $"The criterion {Quote.Of(criterion.Text)} needs this field.")
        );

    /// <summary>One that rests on an erased value keeps its earlier verdict.</summary>
    public List<string> FailedCriteria =>
        [
            .. fields
                .Protocol.Eligibility.Where(criterion =>
                    IsMet(criterion) is { } met ? !met : failedBefore.Contains(criterion.Id)
                )
                .Select(criterion => criterion.Id),
        ];

    /// <param name="fields">As they are to be recorded, dated by the screening.</param>
    public static Eligibility Of(Study study, Participant participant, int version, Submission fields) =>
        new(
            new RecordLogic(study, participant, fields with { ProtocolVersion = version }).Fields,
            participant.FailedCriteria
        );

    private IEnumerable<string> Needs(Criterion criterion) =>
        criterion
            .Require?.References.Select(fields.ItemOf)
            .OfType<Item>()
            .Distinct()
            .Where(item => fields.Applies(item) == true)
            .Select(item => item.Id)
        ?? [criterion.Field];

    private bool? IsMet(Criterion criterion) =>
        criterion.Require is { } expression ? fields.Evaluate(expression)?.IsTrue
        : fields.ValueOf(criterion.Field)?.Plain is { } value ? criterion.IsMetBy(value)
        : null;
}
