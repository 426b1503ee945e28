using System.Buffers;
using System.Text;
using System.Text.Json;

namespace QorTrial.Domain.Logic;

/// <summary>
/// Writes the tree that logic.js evaluates. A text is a string, and a reference is an object with <c>text</c>,
/// <c>name</c> and any of <c>visit</c>, <c>code</c> and <c>instance</c>. The rest are lists that start with their kind:
/// <c>["number", "1.5"]</c>, <c>["chain", a, "+", b, …]</c>, <c>["power", prefixes, a, prefixes, b, …]</c> and
/// <c>["call", name, argument, …]</c>.
/// </summary>
internal static class ExpressionJson
{
    public static string Of(Node root)
    {
        var buffer = new ArrayBufferWriter<byte>();

        // Within one pair of parentheses there can be a chain of each level, a power and a call.
        var depth = (Expression.Deepest + 1) * (Operators.Levels.Length + 2);
        using (var json = new Utf8JsonWriter(buffer, new JsonWriterOptions { MaxDepth = depth }))
        {
            Write(json, root);
        }

        return Encoding.UTF8.GetString(buffer.WrittenSpan);
    }

    private static void Write(Utf8JsonWriter json, Node node)
    {
        switch (node)
        {
            case LiteralNode { Quoted: true } text:
                json.WriteStringValue(text.Value.Text);
                return;
            case ReferenceNode name:
                Write(json, name.Reference);
                return;
            case LiteralNode number:
                Start(json, "number");
                json.WriteStringValue(number.Value.Text);
                break;
            case ChainNode chain:
                Start(json, "chain");
                Write(json, chain.First);
                Write(json, chain.Rest);
                break;
            case PowerNode power:
                Start(json, "power");
                Write(json, power.Terms);
                break;
            case CallNode call:
                Start(json, "call");
                json.WriteStringValue(call.Function.Name);
                foreach (var argument in call.Arguments)
                {
                    Write(json, argument);
                }

                break;
        }

        json.WriteEndArray();
    }

    private static void Start(Utf8JsonWriter json, string kind)
    {
        json.WriteStartArray();
        json.WriteStringValue(kind);
    }

    private static void Write(Utf8JsonWriter json, IReadOnlyList<(string, Node)> terms)
    {
        foreach (var (signs, operand) in terms)
        {
            json.WriteStringValue(signs);
            Write(json, operand);
        }
    }

    private static void Write(Utf8JsonWriter json, Reference reference)
    {
        (string, string?)[] parts =
        [
            ("text", reference.ToString()),
            ("visit", reference.Visit),
            ("name", reference.Name),
            ("code", reference.Code),
            ("instance", reference.Instance),
        ];
        json.WriteStartObject();
        foreach (var (key, part) in parts.Where(part => part.Item2 is not null))
        {
            json.WriteString(key, part);
        }

        json.WriteEndObject();
    }
}
