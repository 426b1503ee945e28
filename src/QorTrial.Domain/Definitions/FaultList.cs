namespace QorTrial.Domain.Definitions;

/// <summary>The faults found so far in one file.</summary>
/// <param name="listsAll">
/// For a program that mends the file, where a person would be shown only the first faults.
/// </param>
internal sealed class FaultList(bool listsAll = false)
{
    private const int MostListed = 200;

    private readonly List<FileFault> _listed = [];

    /// <summary>Includes those that are too many to list.</summary>
    public int Count { get; private set; }

    public bool IsFull => !listsAll && Count > MostListed;

    /// <summary>
    /// True while there are few enough to look, for each unknown name, for one that is spelled like it.
    /// </summary>
    public bool AreFew => Count <= MostListed;

    public void Add(int line, string path, string message)
    {
        if (++Count <= MostListed || listsAll)
        {
            _listed.Add(new FileFault(line, path, message));
        }
    }

    public Parsed<T> Conclude<T>(T? value)
        where T : class
    {
        if (Count == 0)
        {
            return new(value ?? throw new InvalidOperationException("A reader gave neither a value nor a fault."), []);
        }

        List<FileFault> faults = [.. _listed.OrderBy(fault => fault.Line)];
        if (IsFull)
        {
            faults.Add(
                new FileFault(
                    faults[^1].Line,
                    "",
                    $"Only {MostListed} of {Count:N0} faults are listed. Mend these and check again."
                )
            );
        }

        return new(null, faults);
    }
}
