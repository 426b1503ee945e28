using System.Runtime.InteropServices;
using QorTrial.Domain.Instruments;

namespace QorTrial.Application.Imports.Rows;

/// <summary>A form's answers at a byte for each code, since a whole file's rows wait in memory.</summary>
internal readonly struct PackedAnswers
{
    private const byte Blank = 254;

    /// <summary>A decimal follows.</summary>
    private const byte Wide = 255;

    private readonly byte[] bytes;

    /// <param name="answers">One for each of the instrument's items, in their order; null is a blank.</param>
    public PackedAnswers(ReadOnlySpan<decimal?> answers)
    {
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

    /// <summary>By item, without the blanks.</summary>
    public IReadOnlyDictionary<string, decimal?> Unpack(Instrument instrument)
    {
        var (names, count, position) = (new string[instrument.Items.Count], 0, 0);
        Span<decimal?> answers = stackalloc decimal?[names.Length];
        foreach (var item in instrument.Items)
        {
            if (bytes[position++] is not Blank and var tag)
            {
                (names[count], answers[count++]) = (
                    item.Id,
                    tag == Wide ? MemoryMarshal.Read<decimal>(bytes.AsSpan(position)) : tag
                );
                position += tag == Wide ? sizeof(decimal) : 0;
            }
        }

        return NamedValues.Of<decimal?>(names.AsSpan(..count), answers[..count]);
    }
}
