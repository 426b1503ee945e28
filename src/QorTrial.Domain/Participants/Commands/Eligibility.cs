using QorTrial.Domain.Protocols;

namespace QorTrial.Domain.Participants.Commands;

/// <summary>The checks that screening and later changes to fields share.</summary>
internal static class Eligibility
{
    /// <summary>An empty text is a blank, and only free text keeps its outer spaces.</summary>
    public static Dictionary<string, FieldValue?> Tidy(
        Protocol protocol,
        IReadOnlyDictionary<string, FieldValue?> given
    ) =>
        given.ToDictionary(
            pair => pair.Key,
            pair =>
                pair.Value?.Text switch
                {
                    null => pair.Value,
                    var text when !FreeText.IsGiven(text) => null,
                    var text => protocol.FindField(pair.Key) is { Type: FieldType.Text }
                        ? pair.Value
                        : FieldValue.Of(text.Trim()),
                }
        );

    public static IEnumerable<Fault> FaultsOf(Protocol protocol, IReadOnlyDictionary<string, FieldValue?> given)
    {
        foreach (var (name, value) in given)
        {
            var fault =
                protocol.FindField(name) is not { } field
                    ? Refusal.Unknown("field", name, protocol.Fields.Select(known => known.Name)).Faults[0].Message
                : value is null ? null
                : field.FaultOf(value);
            if (fault is not null)
            {
                yield return new($"fields.{name}", fault);
            }
        }
    }

    /// <summary>A field that a criterion needs and that is blank is an error, never a pass.</summary>
    public static IEnumerable<Fault> Blanks(Protocol protocol, IReadOnlyDictionary<string, FieldValue> fields) =>
        protocol
            .Eligibility.Where(criterion => !fields.ContainsKey(criterion.Field))
            .Select(criterion => new Fault(
                $"fields.{criterion.Field}",
                $"The criterion {Quote.Of(criterion.Text)} needs this field."
            ));

    public static List<string> FailedCriteria(Protocol protocol, IReadOnlyDictionary<string, FieldValue> fields) =>
        [
            .. protocol
                .Eligibility.Where(criterion => !criterion.IsMetBy(fields[criterion.Field]))
                .Select(criterion => criterion.Id),
        ];
}
