namespace QorTrial.Domain.Definitions;

/// <param name="Line">Counted from 1.</param>
/// <param name="Path">
/// Such as <c>visits[2].window.early</c>, with lists counted from 0; empty for the file as a whole.
/// </param>
public sealed record FileFault(int Line, string Path, string Message);

/// <summary>
/// What a file holds, or everything that is wrong with it, in order of lines. The value is null exactly when there are
/// faults.
/// </summary>
public sealed record Parsed<T>(T? Value, IReadOnlyList<FileFault> Faults)
    where T : class;
