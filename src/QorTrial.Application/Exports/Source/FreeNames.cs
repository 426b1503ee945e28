namespace QorTrial.Application.Exports.Source;

/// <summary>
/// Gives out the names of columns, sheets or files, so that no two differ only in letter case. One that is taken gets a
/// number: <c>site_2</c>.
/// </summary>
internal sealed class FreeNames(int longest = int.MaxValue)
{
    /// <summary>For each name that is taken, the last number that was tried after it.</summary>
    private readonly Dictionary<string, int> taken = new(StringComparer.OrdinalIgnoreCase);

    public bool Has(string name) => taken.ContainsKey(name);

    public string Take(string wanted)
    {
        string Ending(string end) => wanted[..Math.Min(wanted.Length, longest - end.Length)] + end;

        var first = Ending("");
        var name = first;
        while (!taken.TryAdd(name, 1))
        {
            name = Ending($"_{++taken[first]}");
        }

        return name;
    }
}
