using System.Runtime.InteropServices;
using QorTrial.Domain.Instruments;
using QorTrial.Domain.Protocols;
using QorTrial.Tables.Values;

namespace QorTrial.Application.Imports.Rows;

/// <summary>A questionnaire's answers at a byte for each code, since a whole file's rows wait in memory.</summary>
internal sealed class PackedAnswers : IRowContent
{
    private const byte Blank = 254;

    /// <summary>A decimal follows.</summary>
    private const byte Wide = 255;

    private readonly IReadOnlyList<Item> items;
    private readonly IReadOnlySet<Item> withReasons;
    private readonly byte[] bytes;
    private readonly List<(string Item, string Reason)>? missing;

    /// <param name="answers">One for each of the items, in their order; null is a blank.</param>
    public PackedAnswers(
        IReadOnlyList<Item> items,
        ReadOnlySpan<decimal?> answers,
        List<(string, string)>? missing,
        IReadOnlySet<Item> withReasons
    )
    {
        (this.items, this.missing, this.withReasons) = (items, missing, withReasons);
        Span<byte> packed = stackalloc byte[answers.Length * (1 + sizeof(decimal))];
        var length = 0;
        foreach (var answer in answers)
        {
            var tag = packed[length++] = answer switch
            {
                null => Blank,
                >= 0 and < Blank when decimal.IsInteger(answer.Value) => (byte)answer.Value,
                _ => Wide,
            };
            if (tag == Wide)
            {
                MemoryMarshal.Write(packed[length..], answer!.Value);
                length += sizeof(decimal);
            }
        }

        bytes = packed[..length].ToArray();
    }

    public RowValues Unpack()
    {
        var (cells, position) = (new Dictionary<string, CellValue>(items.Count), 0);
        foreach (var item in items)
        {
            if (bytes[position++] is not Blank and var tag)
            {
                cells[item.Id] = new(
                    FieldValue.Of(tag == Wide ? MemoryMarshal.Read<decimal>(bytes.AsSpan(position)) : tag)
                );
                position += tag == Wide ? sizeof(decimal) : 0;
            }
        }

        missing?.ForEach(blank => cells[blank.Item] = new(null, blank.Reason));
        return new(items, cells, [], withReasons);
    }
}
