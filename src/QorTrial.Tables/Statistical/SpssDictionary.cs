using System.Globalization;
using System.Text;
using QorTrial.Application.Tables;

namespace QorTrial.Tables.Statistical;

/// <summary>
/// The records between an SPSS file's header and its cases. The format is described in the developers' guide of GNU
/// PSPP, under "System File Format".
/// </summary>
internal sealed class SpssDictionary
{
    private const int Element = SpssVariable.Element;
    private const int LongestText = 32_767;

    /// <summary>A long text takes up to 131 variable records before it becomes one column.</summary>
    private const int MostRecords = TableLimits.Columns * 20;

    private const int LongestExtension = 4 << 20;

    private readonly ByteReader bytes;
    private readonly List<SpssVariable> records = [];
    private readonly Dictionary<long, SpssVariable> byOffset = [];

    /// <summary>Names are compared byte for byte, which Latin-1 keeps, since the encoding is not known yet.</summary>
    private readonly Dictionary<string, string> longNames = [];
    private readonly Dictionary<string, string> longWidths = [];
    private readonly Dictionary<string, List<byte[]>> longMissing = [];
    private string? encodingName;
    private int codePage;
    private long labelCount;

    /// <summary>Leaves the reader at the first case.</summary>
    public SpssDictionary(ByteReader bytes)
    {
        this.bytes = bytes;
        var continuations = 0;
        while (bytes.Int32() is var type && type != 999)
        {
            bytes.Require(type == 2 || continuations == 0);
            switch (type)
            {
                case 2:
                    continuations = ReadVariable(continuations);
                    break;
                case 3:
                    ReadValueLabels();
                    break;
                case 6: // Lines of documentation.
                    bytes.Skip(bytes.Int32() * 80L);
                    break;
                case 7:
                    ReadExtension(bytes.Int32(), (long)bytes.Int32() * bytes.Int32());
                    break;
                default:
                    throw bytes.Damaged;
            }
        }

        bytes.Skip(sizeof(int));
        bytes.Require(continuations == 0 && records.Count > 0);
        Variables = JoinSegments();
    }

    public List<SpssVariable> Variables { get; }

    public int CaseBytes { get; private set; }

    /// <summary>Null if the file names none. Old versions write 2, for ASCII, whatever the encoding is.</summary>
    public Encoding? Encoding =>
        (encodingName is null ? null : TextEncodings.Find(encodingName.ToLowerInvariant()))
        ?? (codePage > 4 ? TextEncodings.Find($"cp{codePage}") : null);

    private static string KeyOf(ReadOnlySpan<byte> name) => Encoding.Latin1.GetString(SpssVariable.Unpadded(name));

    private static long RoundUp(long count, int unit) => (count + unit - 1) / unit * unit;

    /// <summary>A text has one record for each of its elements. All but the first only continue it.</summary>
    /// <returns>How many of those are still to come.</returns>
    private int ReadVariable(int continuations)
    {
        var (width, hasLabel, missingCount, format) = (bytes.Int32(), bytes.Int32(), bytes.Int32(), bytes.Int32());
        bytes.Require(continuations > 0 ? width == -1 : width is >= 0 and <= SpssVariable.Segment);
        bytes.Require(missingCount is >= -3 and <= 3 and not -1);
        bytes.Skip(sizeof(int));
        var variable = new SpssVariable(CaseBytes, width, format)
        {
            Name = [.. SpssVariable.Unpadded(bytes.Bytes(Element))],
        };
        bytes.Skip(hasLabel == 0 ? 0 : RoundUp((uint)bytes.Int32(), sizeof(int)));
        ReadMissing(variable, missingCount);
        CaseBytes += Element;
        if (continuations > 0)
        {
            return continuations - 1;
        }

        records.Add(records.Count < MostRecords ? variable : throw TableLimits.TooManyColumns);
        byOffset[variable.Offset] = variable;
        return Math.Max(0, (width - 1) / Element);
    }

    /// <param name="count">Negative if the first two values are the ends of a range.</param>
    private void ReadMissing(SpssVariable variable, int count)
    {
        if (count < 0)
        {
            // Writers differ in how they spell an open end, and one of them writes NaN.
            var (low, high) = (bytes.Double(), bytes.Double());
            variable.MissingNumbers.Add(
                (double.IsNaN(low) ? double.MinValue : low, double.IsNaN(high) ? double.MaxValue : high)
            );
        }

        for (var left = count < 0 ? -count - 2 : count; left > 0; left--)
        {
            var value = bytes.Bytes(Element);
            variable.MissingNumbers.Add((bytes.DoubleOf(value), bytes.DoubleOf(value)));
            variable.MissingTexts.Add([.. SpssVariable.Unpadded(value)]);
        }
    }

    /// <summary>The labels are followed by a record that lists their variables.</summary>
    private void ReadValueLabels()
    {
        var labels = new ValueLabels();
        for (var left = bytes.Int32(); left > 0; left--)
        {
            ValueLabels.CheckCount(++labelCount);
            var (value, length) = (bytes.Double(), bytes.Byte());
            labels.Add(value, bytes.Bytes(RoundUp(length + 1, Element) - 1)[..length].ToArray());
        }

        bytes.Require(bytes.Int32() == 4);
        for (var left = bytes.Int32(); left > 0; left--)
        {
            (byOffset.GetValueOrDefault((bytes.Int32() - 1L) * Element) ?? throw bytes.Damaged).Labels = labels;
        }
    }

    private void ReadExtension(int subtype, long length)
    {
        bytes.Require(length >= 0 && length <= bytes.Remaining);
        bytes.Require(subtype is not (13 or 14 or 20 or 22) || length <= LongestExtension);
        var end = bytes.Position + length;
        switch (subtype)
        {
            case 3 when length == 8 * sizeof(int):
                bytes.Skip(7 * sizeof(int));
                codePage = bytes.Int32();
                break;
            case 13 or 14:
                ReadPairs(subtype == 13 ? longNames : longWidths, length);
                break;
            case 20:
                encodingName = KeyOf(bytes.Bytes(length));
                break;
            case 22:
                ReadLongMissing(end);
                break;
        }

        bytes.Position = end;
    }

    private void ReadPairs(Dictionary<string, string> pairs, long length)
    {
        foreach (var pair in KeyOf(bytes.Bytes(length)).Split(['\t', '\0'], StringSplitOptions.RemoveEmptyEntries))
        {
            if (pair.Split('=', 2) is [var name, var value])
            {
                pairs[name] = pairs.Count < MostRecords ? value : throw TableLimits.TooManyColumns;
            }
        }
    }

    /// <summary>The missing values of texts that are wider than one element.</summary>
    private void ReadLongMissing(long end)
    {
        while (bytes.Position < end)
        {
            var values = longMissing[KeyOf(bytes.Bytes(bytes.Int32()))] = [];
            var (count, length) = (bytes.Byte(), bytes.Int32());
            bytes.Require(count <= 3 && longMissing.Count <= MostRecords);
            while (values.Count < count)
            {
                // Older writers repeat the length before each value.
                bytes.Skip(values.Count > 0 && bytes.At(bytes.Position).Int32() == length ? sizeof(int) : 0);
                values.Add([.. SpssVariable.Unpadded(bytes.Bytes(length))]);
            }
        }
    }

    /// <summary>Makes one variable of the segments of each long text, and gives each variable its full name.</summary>
    private List<SpssVariable> JoinSegments()
    {
        List<SpssVariable> variables = [];
        for (var index = 0; index < records.Count; index++)
        {
            var variable = records[index];
            var shortName = KeyOf(variable.Name);
            if (
                int.TryParse(longWidths.GetValueOrDefault(shortName), CultureInfo.InvariantCulture, out var width)
                && width > SpssVariable.Segment
            )
            {
                // The format has one segment for each 252 bytes, although a segment holds 255.
                bytes.Require(width <= LongestText);
                var segments = (width + 251) / 252;
                index += segments - 1;
                bytes.Require(index < records.Count);
                var room = records[index].Offset + RoundUp(records[index].Width, Element) - variable.Offset;
                bytes.Require(width + ((width - 1) / SpssVariable.Segment) <= room);
                variable.Width = width;
            }

            var name = longNames.GetValueOrDefault(shortName, shortName);
            variable.Name = Encoding.Latin1.GetBytes(name);
            variable.MissingTexts.AddRange(
                longMissing.GetValueOrDefault(name) ?? longMissing.GetValueOrDefault(shortName) ?? []
            );
            variables.Add(variable);
        }

        return variables.Count <= TableLimits.Columns ? variables : throw TableLimits.TooManyColumns;
    }
}
