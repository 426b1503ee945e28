namespace QorTrial.Domain.Forms;

/// <summary>One of the answers that a choice offers.</summary>
/// <param name="Retired">It is no longer offered. Forms that have it keep it.</param>
/// <param name="Alone">It cannot be ticked together with another, as "None of these".</param>
internal sealed record Option(string Code, string Label, bool Retired = false, bool Alone = false);
