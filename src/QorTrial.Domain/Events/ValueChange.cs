namespace QorTrial.Application.Audit;

/// <summary>One value that an event set or changed. Null is a blank.</summary>
public sealed record ValueChange(string What, string? Old, string? New);
