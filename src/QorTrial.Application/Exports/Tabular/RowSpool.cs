using System.Buffers.Binary;
using NodaTime;
using QorTrial.Application.Exports.Source;
using QorTrial.Application.Tables;

namespace QorTrial.Application.Exports.Tabular;

/// <summary>
/// The rows of any number of tables, which arrive mixed and are read one table at a time. They wait in one temporary
/// file, where each row points to the next of its table, so memory holds only where each table starts and ends.
/// </summary>
internal sealed class RowSpool : IDisposable
{
    /// <summary>Before each row: where the next one starts (0 for none), and then its own length.</summary>
    private const int HeaderBytes = sizeof(long) + sizeof(int);

    private readonly Dictionary<string, (long First, long Last)> tables = [];
    private readonly FileStream file = Spool.Create();
    private readonly MemoryStream packed = new();
    private long end;

    private enum Kind : byte
    {
        Blank,
        Text,
        Code,
        Number,
        Date,
    }

    public bool Has(string table) => tables.ContainsKey(table);

    public void Add(string table, Cell[] row)
    {
        packed.SetLength(0);
        using (var writer = new BinaryWriter(packed, System.Text.Encoding.UTF8, leaveOpen: true))
        {
            writer.Write(stackalloc byte[HeaderBytes]);
            writer.Write(row.Length);
            Array.ForEach(row, cell => Write(writer, cell));
        }

        var bytes = packed.GetBuffer().AsSpan(0, (int)packed.Length);
        BinaryPrimitives.WriteInt32LittleEndian(bytes[sizeof(long)..], bytes.Length - HeaderBytes);
        RandomAccess.Write(file.SafeFileHandle, bytes, end);
        if (tables.TryGetValue(table, out var known))
        {
            BinaryPrimitives.WriteInt64LittleEndian(bytes, end);
            RandomAccess.Write(file.SafeFileHandle, bytes[..sizeof(long)], known.Last);
        }

        tables[table] = (Has(table) ? known.First : end, end);
        end += bytes.Length;
    }

    /// <summary>In the order in which they were added.</summary>
    public IEnumerable<Cell[]> RowsOf(string table)
    {
        var header = new byte[HeaderBytes];
        for (long? start = Has(table) ? tables[table].First : null; start is { } at; )
        {
            Fill(header, at);
            var bytes = new byte[BinaryPrimitives.ReadInt32LittleEndian(header.AsSpan(sizeof(long)))];
            Fill(bytes, at + HeaderBytes);
            using var reader = new BinaryReader(new MemoryStream(bytes));
            var row = new Cell[reader.ReadInt32()];
            for (var column = 0; column < row.Length; column++)
            {
                row[column] = Read(reader);
            }

            start = BinaryPrimitives.ReadInt64LittleEndian(header) is > 0 and var next ? next : null;
            yield return row;
        }
    }

    public void Dispose()
    {
        file.Dispose();
        packed.Dispose();
    }

    private static void Write(BinaryWriter writer, Cell cell)
    {
        switch (cell)
        {
            case { Number: { } number }:
                writer.Write((byte)Kind.Number);
                writer.Write(number);
                break;
            case { Date: { } date }:
                writer.Write((byte)Kind.Date);
                writer.Write(date.ToDateOnly().DayNumber);
                break;
            case { Text: { } text }:
                writer.Write((byte)(cell.IsCode ? Kind.Code : Kind.Text));
                writer.Write(text);
                break;
            default:
                writer.Write((byte)Kind.Blank);
                break;
        }
    }

    private static Cell Read(BinaryReader reader) =>
        (Kind)reader.ReadByte() switch
        {
            Kind.Number => new(null, reader.ReadDecimal(), null),
            Kind.Date => new(null, null, LocalDate.FromDateOnly(DateOnly.FromDayNumber(reader.ReadInt32()))),
            Kind.Text => new(reader.ReadString(), null, null),
            Kind.Code => Cell.Code(reader.ReadString()),
            _ => default,
        };

    private void Fill(Span<byte> buffer, long start)
    {
        if (RandomAccess.Read(file.SafeFileHandle, buffer, start) != buffer.Length)
        {
            throw new EndOfStreamException("The export's temporary file is cut short.");
        }
    }
}
