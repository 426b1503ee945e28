using QorTrial.Domain.Definitions;
using QorTrial.Domain.Forms.Reading;

namespace QorTrial.Domain.Protocols;

/// <summary>Reads a protocol's fields.</summary>
internal sealed class FieldReader
{
    private readonly Names _names = new("field", FormItemReader.LongestId);
    private readonly List<Field> _fields = [];

    public FieldReader(Entry? fields, FormItemReader items)
    {
        var pairs = fields?.Pairs(0, 500) ?? [];
        foreach (var (key, value) in pairs)
        {
            var name = _names.Declare(key);
            if (value.Read(section => items.Read(name, section, form: "")) is { } item)
            {
                _fields.Add(Field.Of(item));
            }
        }
        IsWhole = _fields.Count == pairs.Count;
    }

    public IReadOnlyList<Field> Fields => _fields;

    /// <summary>False if a field could not be read.</summary>
    public bool IsWhole { get; }

    /// <summary>Null if the field is unknown, which is a fault, or was itself faulty.</summary>
    public Field? Refer(Entry? entry) =>
        _names.Refer(entry) is { } name ? _fields.Find(field => field.Name == name) : null;
}
