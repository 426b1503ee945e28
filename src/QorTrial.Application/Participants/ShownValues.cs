using QorTrial.Domain.Protocols;

namespace QorTrial.Application.Participants;

/// <summary>Values as an answer gives them, in which a digest never stands for a value.</summary>
internal static class ShownValues
{
    /// <param name="identified">
    /// True gives the identifying values that can be read. False leaves them all out, as anything must that is stored
    /// or remembered, where an erasure could not reach it.
    /// </param>
    public static IReadOnlyDictionary<string, FieldValue> Of(
        IReadOnlyDictionary<string, FieldValue> values,
        bool identified
    ) =>
        values.Values.All(value => value.Digest is null)
            ? values
            : values
                .Where(pair => pair.Value.Digest is null || (identified && pair.Value.Plain is not null))
                .ToDictionary(pair => pair.Key, pair => pair.Value.Plain!);
}
