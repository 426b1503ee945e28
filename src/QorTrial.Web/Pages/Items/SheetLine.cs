using QorTrial.Domain.Instruments;

namespace QorTrial.Web.Pages.Items;

/// <summary>One item on a page.</summary>
/// <param name="Name">That of its input, and of its faults.</param>
/// <param name="Was">The state of what is on the server, which the page posts back as <c>was.NAME</c>.</param>
/// <param name="IsEdited">True if the answer differs from that in the record.</param>
internal sealed record SheetLine(Item Item, string Name, TypedAnswer Answer, string Was, bool IsEdited)
{
    /// <summary>Set if a colleague has given another answer since the page was opened, and so has this user.</summary>
    public string? Conflict { get; init; }

    /// <summary>True if the answer is one that a colleague has given since the page was opened.</summary>
    public bool IsColleagues { get; init; }

    public string Id => $"field-{Name}";

    public string ReasonName => ReasonNameOf(Item);

    public bool IsAsked => Item is { IsEntered: true, IsReadOnly: false, IsHidden: false };

    public static string ReasonNameOf(Item item) => $"missing.{item.Id}";
}
