using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace QorTrial.Domain.Definitions;

/// <summary>Writes a part of a document as a JSON file of its own, which reads back to the same meaning.</summary>
internal static class NodeWriter
{
    public static string Write(Node node)
    {
        using var bytes = new MemoryStream();
        using (
            var json = new Utf8JsonWriter(
                bytes,
                new JsonWriterOptions { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }
            )
        )
        {
            Write(node, json);
        }

        return Encoding.UTF8.GetString(bytes.ToArray());
    }

    private static void Write(Node node, Utf8JsonWriter json)
    {
        switch (node)
        {
            case ScalarNode { IsNull: true }:
                json.WriteNullValue();
                break;
            case ScalarNode scalar:
                json.WriteStringValue(scalar.Text);
                break;
            case ListNode list:
                json.WriteStartArray();
                foreach (var entry in list.Entries)
                {
                    Write(entry, json);
                }

                json.WriteEndArray();
                break;
            case MappingNode mapping:
                json.WriteStartObject();
                foreach (var (key, value) in mapping.Pairs)
                {
                    json.WritePropertyName(key.Text);
                    Write(value, json);
                }

                json.WriteEndObject();
                break;
        }
    }
}
