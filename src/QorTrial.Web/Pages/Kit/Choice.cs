using QorTrial.Application.Storage;
using QorTrial.Domain.Studies;

namespace QorTrial.Web.Pages.Kit;

/// <summary>One option of a list, of radio buttons or of check boxes.</summary>
public sealed record Choice(string Value, string Label, string? Hint = null)
{
    public static IReadOnlyList<Choice> YesOrNo { get; } = [new("true", "Yes"), new("false", "No")];

    /// <summary>Those of every protocol version.</summary>
    public static IEnumerable<Choice> InstrumentsOf(Study study) =>
        study
            .Versions.Reverse()
            .SelectMany(protocol => protocol.Instruments.Keys)
            .Distinct()
            .Select(id => new Choice(id, Words.Instrument(study, id)));

    public static IEnumerable<Choice> Of<T>()
        where T : struct, Enum => Enum.GetValues<T>().Select(value => new Choice(value.Name(), Words.Of(value)));
}
