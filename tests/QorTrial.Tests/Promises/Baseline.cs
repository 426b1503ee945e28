using QorTrial.Testing;

namespace QorTrial.Tests.Promises;

/// <summary>
/// A text file of what released versions offer. A line that does not start with a space names a type, a route or a
/// command, and the indented lines below it say what that offers.
/// </summary>
internal sealed class Baseline(string name)
{
    public const string Folder = "tests/QorTrial.Tests/Promises/Released";

    private const string Separator = ": ";

    private string Path => Repository.PathOf($"{Folder}/{name}");

    /// <summary>Each line as "subject: what it offers".</summary>
    public List<string> Read()
    {
        var (lines, subject) = (new List<string>(), "");
        foreach (var line in File.ReadLines(Path))
        {
            if (line.StartsWith(' '))
            {
                lines.Add(subject + Separator + line[2..]);
            }
            else
            {
                subject = line;
            }
        }

        return lines;
    }

    public void AssertKeptBy(IEnumerable<string> present)
    {
        var released = Read();
        var lost = released.Except(present.Select(line => line.TrimEnd())).ToList();
        Assert.NotEmpty(released);
        Assert.True(lost.Count == 0, $"These were released, and are gone or have changed:\n{string.Join('\n', lost)}");
    }

    /// <summary>Adds lines and never removes one, so that recording a release cannot hide a break.</summary>
    public void Add(IEnumerable<string> present)
    {
        var subjects = (File.Exists(Path) ? Read() : [])
            .Union(present.Select(line => line.TrimEnd()))
            .Order(StringComparer.Ordinal)
            .Select(line => line.Split(Separator, 2))
            .GroupBy(parts => parts[0], parts => $"  {parts[1]}");
        File.WriteAllLines(Path, subjects.SelectMany(subject => subject.Prepend(subject.Key)).ToList());
    }
}
