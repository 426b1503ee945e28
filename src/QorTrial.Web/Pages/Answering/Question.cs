using QorTrial.Application.Wording;
using QorTrial.Domain.Instruments;
using QorTrial.Domain.Protocols;

namespace QorTrial.Web.Pages.Answering;

/// <summary>An item as a participant sees it, with their earlier answers quoted in its texts.</summary>
/// <param name="Number">Among the questions that apply, from 1. A paragraph or a calculated value has 0.</param>
/// <param name="Answer">Null unless the answer is a number.</param>
public sealed record Question(int Number, ItemWording Wording, decimal? Answer)
{
    public string Field => $"answers.{Wording.Item}";

    public string Anchor => $"question-{Number}";

    internal Item Item { get; init; } = null!;

    /// <summary>The answer, whatever its type.</summary>
    internal FieldValue? Value { get; init; }

    internal int Page { get; init; }

    internal string? Section { get; init; }

    internal string? Help { get; init; }

    /// <summary>Posted beside a group of boxes, since a browser posts nothing once the last one is unticked.</summary>
    internal string ShownField => $"shown.{Wording.Item}";

    public override string ToString() => Field;
}
