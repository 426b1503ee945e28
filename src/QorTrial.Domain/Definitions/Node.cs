namespace QorTrial.Domain.Definitions;

/// <summary>
/// A part of a YAML or JSON document. Scalars stay text: the reader of each key decides what they mean.
/// </summary>
internal abstract class Node(int line)
{
    /// <summary>What a node weighs apart from its text.</summary>
    protected const int Overhead = 8;

    public int Line => line;

    /// <summary>Roughly the characters it would take to write the node with every alias expanded.</summary>
    public abstract long Weight { get; }

    /// <summary>Levels of lists and mappings, with every alias expanded.</summary>
    public abstract int Depth { get; }
}

internal sealed class ScalarNode(int line, string text, bool plain) : Node(line)
{
    public string Text => text;

    /// <summary>Written without quotes.</summary>
    public bool Plain => plain;

    public bool IsNull => plain && text is "" or "~" or "null";

    public override long Weight => Overhead + text.Length;

    public override int Depth => 0;
}

internal sealed class ListNode(int line, IReadOnlyList<Node> entries) : Node(line)
{
    public IReadOnlyList<Node> Entries => entries;

    public override long Weight { get; } = Overhead + entries.Sum(entry => entry.Weight);

    public override int Depth { get; } = 1 + entries.Select(entry => entry.Depth).DefaultIfEmpty().Max();
}

internal sealed class MappingNode(int line, IReadOnlyList<(ScalarNode Key, Node Value)> pairs) : Node(line)
{
    /// <summary>In the order of the file, each key once.</summary>
    public IReadOnlyList<(ScalarNode Key, Node Value)> Pairs => pairs;

    public override long Weight { get; } = Overhead + pairs.Sum(pair => pair.Key.Weight + pair.Value.Weight);

    public override int Depth { get; } = 1 + pairs.Select(pair => pair.Value.Depth).DefaultIfEmpty().Max();

    public bool Has(string key) => pairs.Any(pair => pair.Key.Text == key);
}
