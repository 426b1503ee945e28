using System.Collections.ObjectModel;
using QorTrial.Domain.Protocols;

namespace QorTrial.Domain.Forms;

/// <summary>
/// What a request gives for a form or for the participant's fields. An item that it leaves out stays as it is.
/// </summary>
/// <param name="Values">Null blanks an item.</param>
/// <param name="Missing">The id of the reason why an item is blank. Null takes a reason back.</param>
internal sealed record GivenValues(
    IReadOnlyDictionary<string, FieldValue?> Values,
    IReadOnlyDictionary<string, string?> Missing
)
{
    public bool IsEmpty => Values.Count == 0 && Missing.Count == 0;

    public static GivenValues Of(
        IReadOnlyDictionary<string, FieldValue?>? values,
        IReadOnlyDictionary<string, string?>? missing = null
    ) =>
        new(
            values ?? ReadOnlyDictionary<string, FieldValue?>.Empty,
            missing ?? ReadOnlyDictionary<string, string?>.Empty
        );

    public static GivenValues OfNumbers(IReadOnlyDictionary<string, decimal?>? answers) =>
        Of(
            answers?.ToDictionary(
                answer => answer.Key,
                answer => answer.Value is { } number ? FieldValue.Of(number) : null
            )
        );
}
