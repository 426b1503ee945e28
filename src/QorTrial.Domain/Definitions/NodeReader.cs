using System.Text;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace QorTrial.Domain.Definitions;

/// <summary>
/// Turns the text of one YAML or JSON document into nodes, in bounded time and memory whatever the text is.
/// </summary>
internal sealed class NodeReader
{
    private const int Deepest = 20;
    internal const int LongestScalar = 20_000;
    private const int LongestKey = 200;

    private readonly long _heaviest;
    private readonly string _text;
    private readonly Parser _parser;
    private readonly FaultList _faults;
    private readonly Dictionary<AnchorName, Node> _anchors = [];
    private long _weight;
    private int _line = 1;

    private NodeReader(string text, FaultList faults, int mostBytes)
    {
        _heaviest = 4L * mostBytes;
        _text = text;
        _parser = new Parser(new StringReader(text));
        _faults = faults;
    }

    /// <summary>The document's root; null, with a fault, if the text cannot be read to its end.</summary>
    public static Entry? Read(string text, FaultList faults, int mostBytes = DefinitionText.MostBytes)
    {
        if (text.Length > mostBytes || Encoding.UTF8.GetByteCount(text) > mostBytes)
        {
            faults.Add(1, "", DefinitionText.TooLarge(mostBytes));
            return null;
        }

        if (DefinitionText.FirstForbidden(text) is { } found)
        {
            faults.Add(DefinitionText.LineOf(text, found.Index), "", found.Message);
            return null;
        }

        try
        {
            var root = new NodeReader(text.TrimStart('\uFEFF'), faults, mostBytes).ReadOnlyDocument();
            return new Entry(root, root.Line, "", "The file", faults);
        }
        catch (UnreadableException unreadable)
        {
            faults.Add(unreadable.Line, "", unreadable.Message);
            return null;
        }
    }

    private Node ReadOnlyDocument()
    {
        Node? root = null;
        for (var next = Next(); next is not StreamEnd; next = Next())
        {
            if (
                next is NodeEvent or AnchorAlias
                && ReadNode(next, "", 0) is var node and not ScalarNode { IsNull: true }
            )
            {
                root = root is null
                    ? node
                    : throw new UnreadableException(
                        node.Line,
                        "A second document starts here. A file holds one: remove the '---' above."
                    );
            }
        }

        return root ?? throw new UnreadableException(1, "The file is empty.");
    }

    private Node ReadNode(ParsingEvent start, string path, int depth)
    {
        var line = _line;
        if (start is AnchorAlias alias)
        {
            var target = _anchors.GetValueOrDefault(alias.Value)
                ?? throw new UnreadableException(
                    line,
                    $"The alias {Quote.Of($"*{alias.Value}")} has no complete anchor before it. "
                        + "A text that starts with '*' needs quotes."
                );
            Spend(target.Weight, depth + target.Depth);
            return target;
        }

        Spend(0, depth);
        Node node = start switch
        {
            Scalar scalar => ReadScalar(scalar, path),
            SequenceStart => ReadList(path, depth),
            MappingStart => ReadMapping(path, depth),
            _ => throw new UnreadableException(line, "This is not valid YAML or JSON."),
        };

        var (anchor, tag) = (((NodeEvent)start).Anchor, ((NodeEvent)start).Tag);
        if (!tag.IsEmpty && !tag.Value.StartsWith("tag:yaml.org,2002:", StringComparison.Ordinal))
        {
            _faults.Add(line, path, "YAML tags are not supported. A text that starts with '!' needs quotes.");
        }

        if (!anchor.IsEmpty)
        {
            _anchors[anchor] = node;
        }

        return node;
    }

    private ScalarNode ReadScalar(Scalar scalar, string path)
    {
        // An escape can spell a character that the file's own text may not hold.
        if (DefinitionText.FirstForbidden(scalar.Value) is { } found)
        {
            throw new UnreadableException(_line, found.Message);
        }

        if (scalar.Value.Length > LongestScalar)
        {
            _faults.Add(
                _line,
                path,
                $"This text has {scalar.Value.Length:N0} characters; no text may have more than {LongestScalar:N0}."
            );
        }

        var node = new ScalarNode(
            _line,
            scalar.Value,
            scalar.Style == ScalarStyle.Plain && scalar.Tag != "tag:yaml.org,2002:str"
        );
        Spend(node.Weight, 0);
        return node;
    }

    private ListNode ReadList(string path, int depth)
    {
        var line = _line;
        List<Node> entries = [];
        for (var next = Next(); next is not SequenceEnd; next = Next())
        {
            entries.Add(ReadNode(next, $"{path}[{entries.Count}]", depth + 1));
        }

        return new ListNode(line, entries);
    }

    private MappingNode ReadMapping(string path, int depth)
    {
        var line = _line;
        List<(ScalarNode Key, Node Value)> pairs = [];
        List<Node> merged = [];
        Dictionary<string, int> lines = [];
        for (var next = Next(); next is not MappingEnd; next = Next())
        {
            if (ReadNode(next, path, depth + 1) is not ScalarNode { Text.Length: <= LongestKey } key)
            {
                throw new UnreadableException(_line, $"A key must be a text of at most {LongestKey} characters.");
            }

            var keyPath = Entry.Join(path, key.Text);
            var value = ReadNode(Next(), keyPath, depth + 1);
            if (!lines.TryAdd(key.Text, key.Line))
            {
                _faults.Add(
                    key.Line,
                    keyPath,
                    $"The key {Quote.Of(key.Text)} is already given on line {lines[key.Text]}."
                );
            }
            else if (key is { Plain: true, Text: "<<" })
            {
                merged.AddRange(value is ListNode list ? list.Entries : [value]);
            }
            else
            {
                pairs.Add((key, value));
            }
        }

        foreach (var source in merged)
        {
            var mapping =
                source as MappingNode ?? throw new UnreadableException(lines["<<"], "'<<' merges only mappings.");
            pairs.AddRange(mapping.Pairs.Where(pair => lines.TryAdd(pair.Key.Text, pair.Key.Line)));
        }

        return new MappingNode(line, pairs);
    }

    private ParsingEvent Next()
    {
        ParsingEvent? next;
        try
        {
            next = _parser.MoveNext() ? _parser.Current : null;
        }
        catch (YamlException error)
        {
            throw Explain(error);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // On some malformed text, such as a bracket that is never closed, the parser fails with an exception of any
            // kind.
            next = null;
        }

        if (next is null)
        {
            throw new UnreadableException(
                _line,
                "This is not valid YAML or JSON. Check the brackets and quotes from here on."
            );
        }

        _line = Math.Max(1, (int)next.Start.Line);
        Spend(1, 0);
        return next;
    }

    private UnreadableException Explain(YamlException error)
    {
        var line = Math.Max(1, (int)error.Start.Line);
        var lines = _text.ReplaceLineEndings("\n").Split('\n');
        if (error.Message.Contains(" tab ", StringComparison.Ordinal))
        {
            // The parser names a line before the one with the tab.
            var index = Array.FindIndex(lines, Math.Min(Math.Max(line, _line) - 1, lines.Length), text =>
                text.TrimStart(' ').StartsWith('\t')
            );
            return new UnreadableException(
                index < 0 ? line : index + 1,
                "This is not valid YAML. Indent with spaces, not tabs."
            );
        }

        // A no-break space after a key's colon makes the line a plain text, which fails only where the next key begins.
        line -= lines.ElementAtOrDefault(line - 2)?.Contains(":\u00A0", StringComparison.Ordinal) == true ? 1 : 0;
        var cause = (lines.ElementAtOrDefault(line - 1) ?? "") switch
        {
            ['`', '`', '`', ..] => "Remove the ``` lines that Markdown puts around a file.",
            var text when text.Contains('\u00A0') =>
                "The line has a no-break space (U+00A0), as copied text often does. Type a plain space instead.",
            _ => DefinitionText.FirstForbidden(error.Message) is null && error.Message.Length < 200
                ? error.Message
                : "",
        };
        return new UnreadableException(line, $"This is not valid YAML or JSON. {cause}".TrimEnd());
    }

    private void Spend(long weight, int depth)
    {
        if (depth > Deepest)
        {
            throw new UnreadableException(_line, $"Lists and mappings are nested more than {Deepest} deep.");
        }

        if ((_weight += weight) > _heaviest)
        {
            throw new UnreadableException(
                _line,
                "The file holds too many values, counting each alias as all that it stands for."
            );
        }
    }

    private sealed class UnreadableException(int line, string message) : Exception(message)
    {
        public int Line => line;
    }
}
