using System.Diagnostics.CodeAnalysis;
using QorTrial.Domain.Forms;
using QorTrial.Domain.Instruments;

namespace QorTrial.Domain.Protocols;

/// <summary>The type of a field, or of any other item.</summary>
[SuppressMessage("Naming", "CA1720", Justification = "These are the words of the protocol file.")]
public enum FieldType
{
    Integer,
    Number,
    Boolean,
    Choice,
    Date,
    Text,

    /// <summary>A text of several lines.</summary>
    Note,

    /// <summary>Any number of the options.</summary>
    Choices,
    Time,
    DateTime,

    /// <summary>A heading or a paragraph, which has no value.</summary>
    Display,
}

/// <summary>
/// An item that is a fact about a participant, and belongs to no visit. <paramref name="Min"/> and
/// <paramref name="Max"/> are inclusive.
/// </summary>
/// <param name="Options">The codes of a choice.</param>
public sealed record Field(
    string Name,
    FieldType Type,
    decimal? Min,
    decimal? Max,
    string? Unit,
    IReadOnlyList<string> Options
)
{
    /// <summary>A copy that <c>with</c> makes may differ from the definition that was read, and so leaves it behind.</summary>
    private Field(Field other) => (Name, Type, Min, Max, Unit, Options) = other;

    /// <summary>The whole definition, of which the properties above are a part.</summary>
    internal Item Item
    {
        get =>
            field
            ?? new(Name, Name, Type, new(Limit(Min), Limit(Max)))
            {
                Unit = Unit,
                Options = [.. Options.Distinct().Select(code => new Option(code, code))],
            };
        private init;
    }

    /// <summary>Why the field cannot hold this value, or null if it can.</summary>
    public string? FaultOf(FieldValue value) => Item.FaultOf(value, today: null);

    internal static Field Of(Item item) =>
        new(
            item.Id,
            item.Type,
            item.Limits.Min?.Number,
            item.Limits.Max?.Number,
            item.Unit,
            [.. item.Options.Select(option => option.Code)]
        )
        {
            Item = item,
        };

    private static FieldValue? Limit(decimal? number) => number is { } given ? FieldValue.Of(given) : null;
}
