namespace QorTrial.Domain;

public enum RefusalKind
{
    /// <summary>The input cannot be read at all.</summary>
    Malformed,

    /// <summary>The input cannot be true, whatever has been recorded.</summary>
    Invalid,

    /// <summary>The input contradicts a rule or what has been recorded.</summary>
    Conflict,
    NotFound,
    Forbidden,
    TooLarge,
}

/// <summary>
/// What is wrong with one field of a request. <paramref name="Field"/> is a path such as <c>answers.q3</c>.
/// </summary>
public sealed record Fault(string Field, string Message);

/// <summary>Why nothing was stored. <paramref name="Code"/> is stable; the messages are for people.</summary>
public sealed record Refusal(RefusalKind Kind, string Code, IReadOnlyList<Fault> Faults)
{
    /// <summary>True if whoever refused has put it in the audit trail, so that the door need not.</summary>
    public bool IsLogged { get; init; }

    public static Refusal Invalid(IEnumerable<Fault> faults) => new(RefusalKind.Invalid, "invalid", [.. faults]);

    public static Refusal Invalid(string field, string message) => Invalid([new Fault(field, message)]);

    public static Refusal Conflict(string code, string field, string message) =>
        new(RefusalKind.Conflict, code, [new(field, message)]);

    public static Refusal NotFound(string field, string message) =>
        new(RefusalKind.NotFound, "not-found", [new(field, message)]);

    public static Refusal Forbidden(string field, string message) =>
        new(RefusalKind.Forbidden, "forbidden", [new(field, message)]);

    public static Refusal TooLarge(string field, string message) =>
        new(RefusalKind.TooLarge, "too-large", [new(field, message)]);

    /// <summary>Refuses a name that is not one of those known, and lists them.</summary>
    public static Refusal Unknown(string field, string? given, IEnumerable<string> known) =>
        Invalid(
            field,
            $"Unknown {field} {Quote.Of(given)}. "
                + (
                    known.Distinct().Take(40).ToList() is { Count: > 0 } names
                        ? $"Expected one of: {string.Join(", ", names)}."
                        : "The protocol defines none."
                )
        );

    public override string ToString() => string.Join(" ", Faults.Select(fault => $"{fault.Field}: {fault.Message}"));
}
