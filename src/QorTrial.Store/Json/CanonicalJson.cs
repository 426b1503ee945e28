using System.Buffers;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;

namespace QorTrial.Store.Json;

/// <summary>
/// The one text that stands for a JSON value, however it was stored or formatted. docs/audit-format.md defines it;
/// every stored link depends on it.
/// </summary>
internal static class CanonicalJson
{
    private static readonly SearchValues<char> Escaped = SearchValues.Create([
        .. Enumerable.Range(0, ' ').Select(code => (char)code),
        '"',
        '\\',
    ]);

    /// <param name="pointer">Where the value stands; null if no string within it has a digest.</param>
    /// <param name="digestAt">
    /// Given a JSON pointer and the string there, the digest to write in its place, or null.
    /// </param>
    public static StringBuilder AppendCanonical(
        this StringBuilder text,
        JsonElement value,
        string? pointer,
        Func<string, string, string?> digestAt
    ) =>
        value.ValueKind switch
        {
            JsonValueKind.Object => text.AppendObject(value, pointer, digestAt),
            JsonValueKind.Array => text.AppendArray(value, pointer, digestAt),
            JsonValueKind.Number when JsonMarshal.GetRawUtf8Value(value) is [var digit] => text.Append((char)digit),
            JsonValueKind.Number => text.Append(Number(value)),

            // No JSON value starts with #, so no payload can pass itself off as a digest.
            JsonValueKind.String when value.GetString() is { } given => pointer is not null
            && digestAt(pointer, given) is { } digest
                ? text.Append('#').Append(digest)
                : text.AppendQuoted(given),
            _ => text.Append(value.GetRawText()),
        };

    public static StringBuilder AppendQuoted(this StringBuilder text, string value)
    {
        text.Append('"');
        if (!value.AsSpan().ContainsAny(Escaped))
        {
            return text.Append(value).Append('"');
        }

        foreach (var character in value)
        {
            _ = character switch
            {
                '"' or '\\' => text.Append('\\').Append(character),
                '\b' => text.Append("\\b"),
                '\t' => text.Append("\\t"),
                '\n' => text.Append("\\n"),
                '\f' => text.Append("\\f"),
                '\r' => text.Append("\\r"),
                < ' ' => text.Append(CultureInfo.InvariantCulture, $"\\u{(int)character:x4}"),
                _ => text.Append(character),
            };
        }

        return text.Append('"');
    }

    /// <summary>The RFC 6901 pointer to a member.</summary>
    public static string Pointer(string parent, string name) =>
        $"{parent}/{name.Replace("~", "~0", StringComparison.Ordinal).Replace("/", "~1", StringComparison.Ordinal)}";

    private static StringBuilder AppendObject(
        this StringBuilder text,
        JsonElement value,
        string? pointer,
        Func<string, string, string?> digestAt
    )
    {
        var (names, members, count) = (
            new string[value.GetPropertyCount()],
            new JsonElement[value.GetPropertyCount()],
            0
        );
        foreach (var member in value.EnumerateObject())
        {
            (names[count], members[count++]) = (member.Name, member.Value);
        }

        Array.Sort(names, members, StringComparer.Ordinal);
        text.Append('{');
        for (var index = 0; index < count; index++)
        {
            var below =
                pointer is null || members[index].ValueKind is JsonValueKind.Number or JsonValueKind.Null
                    ? null
                    : Pointer(pointer, names[index]);
            text.Append(index == 0 ? "" : ",")
                .AppendQuoted(names[index])
                .Append(':')
                .AppendCanonical(members[index], below, digestAt);
        }

        return text.Append('}');
    }

    private static StringBuilder AppendArray(
        this StringBuilder text,
        JsonElement value,
        string? pointer,
        Func<string, string, string?> digestAt
    )
    {
        text.Append('[');
        foreach (var (index, element) in value.EnumerateArray().Index())
        {
            text.Append(index == 0 ? "" : ",")
                .AppendCanonical(element, pointer is null ? null : $"{pointer}/{index}", digestAt);
        }

        return text.Append(']');
    }

    /// <summary>
    /// Plain decimal notation, with no trailing zeros and no negative zero. A fraction counts as its nearest double, as
    /// in RFC 8785, because most JSON libraries make it one; up to 15 digits that changes nothing.
    /// </summary>
    private static string Number(JsonElement value)
    {
        var written = value.GetRawText();
        var digits =
            written.AsSpan().ContainsAny('e', 'E') ? null
            : written.Contains('.', StringComparison.Ordinal) ? written.TrimEnd('0').TrimEnd('.')
            : written;
        if (digits is null || (digits.Length > 15 && digits.Contains('.', StringComparison.Ordinal)))
        {
            digits = Plain(double.Parse(written, CultureInfo.InvariantCulture));
        }

        return digits == "-0" ? "0" : digits;
    }

    /// <summary>The shortest digits that read back as the number, with no exponent.</summary>
    private static string Plain(double number)
    {
        if (Math.Abs(number).ToString("R", CultureInfo.InvariantCulture).Split('E') is not [var mantissa, var exponent])
        {
            return number.ToString("R", CultureInfo.InvariantCulture);
        }

        var (digits, whole) = (
            mantissa.Replace(".", "", StringComparison.Ordinal),
            int.Parse(exponent, CultureInfo.InvariantCulture) + 1
        );
        return (number < 0 ? "-" : "")
            + (
                whole <= 0 ? $"0.{new string('0', -whole)}{digits}"
                : whole >= digits.Length ? digits.PadRight(whole, '0')
                : digits.Insert(whole, ".")
            );
    }
}
