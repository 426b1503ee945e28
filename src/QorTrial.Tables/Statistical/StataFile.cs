using System.Text;
using QorTrial.Application.Tables;

namespace QorTrial.Tables.Statistical;

/// <summary>A Stata data set, as Stata 7 and later save it.</summary>
internal sealed class StataFile : StatisticalFile
{
    /// <summary>A label is only ever compared with names and with options' texts, none of which is longer.</summary>
    private const int LongestLabel = 8000;

    private readonly TableLimits limits;
    private readonly ByteReader bytes;
    private readonly StataHeader header;
    private readonly long firstCase;

    /// <summary>Where each long text lies, by the variable and the case that first had it.</summary>
    private readonly Dictionary<(long Variable, long Case), (long Position, long Length)> longTexts = [];

    /// <summary>
    /// How many of the eight bytes of a reference to a long text name the variable. The rest name the case.
    /// </summary>
    private readonly int referenceSplit;
    private long labelCount;

    public StataFile(Stream file, Encoding? chosen, TableLimits limits)
    {
        (this.limits, bytes) = (limits, ByteReader.Of(file, "Stata"));
        header = new(bytes);
        Text = new(chosen ?? (header.IsUnicode ? TextEncodings.Find("utf-8") : null));
        var caseBytes = header.Variables.Sum(variable => variable.Width);
        bytes.Require(header.Cases <= bytes.Remaining / caseBytes);
        limits.CheckSize(header.Cases + 1, Variables.Count);
        firstCase = bytes.Position;
        bytes.Skip(header.Cases * caseBytes);
        if (header.HasTags)
        {
            bytes.Expect("</data><strls>");
            FindLongTexts();
            bytes.Expect("</strls><value_labels>");
            referenceSplit =
                header.Format == 117 ? 4
                : header.Format == 119 && SplitsAtThree(caseBytes) ? 3
                : 2;
        }

        var sets = header.Variables.ToLookup(variable => variable.LabelSet);
        while (header.HasTags ? bytes.Takes("<lbl>") : bytes.Has(sizeof(int)))
        {
            ReadLabels(sets);
            bytes.Expect(header.HasTags ? "</lbl>" : "");
        }

        bytes.Expect(header.HasTags ? "</value_labels>" : "");
    }

    public override IReadOnlyList<StatisticalVariable> Variables => header.Variables;

    public override FileText Text { get; }

    /// <summary>A file without tags starts with its format, its byte order and a 1.</summary>
    public static bool Recognises(ReadOnlySpan<byte> start) =>
        start.StartsWith("<stata_dta>"u8) || start is [>= 102 and <= 115, 1 or 2, 1, ..];

    public override RowSource Rows() => new StataRows(this);

    private static (long Variable, long Case) ReadReference(ByteReader from, int split) =>
        (from.Unsigned(split), from.Unsigned(8 - split));

    /// <summary>
    /// Format 119 gives the variable three bytes, but R's haven writes two, as in format 118. The cell that first had a
    /// text refers to itself, which shows the split.
    /// </summary>
    private bool SplitsAtThree(int caseBytes)
    {
        var first = longTexts.Keys.FirstOrDefault();
        if (first.Variable < 1 || first.Variable > Variables.Count || first.Case < 1 || first.Case > header.Cases)
        {
            return true;
        }

        var offset = header.Variables.Take((int)first.Variable - 1).Sum(variable => variable.Width);
        return ReadReference(bytes.At(firstCase + ((first.Case - 1) * caseBytes) + offset), 2) != first;
    }

    private void FindLongTexts()
    {
        while (bytes.Takes("GSO"))
        {
            var key = (bytes.Unsigned(4), bytes.Unsigned(header.IsUnicode ? 8 : 4));
            bytes.Skip(1);
            var length = bytes.Unsigned(4);
            longTexts[key] = (bytes.Position, length);
            bytes.Skip(length);
        }
    }

    /// <summary>A set has each label's place in one run of text, then each value, and then that text.</summary>
    private void ReadLabels(ILookup<string, StataVariable> sets)
    {
        bytes.Skip(sizeof(int));
        var name = header.ReadKey(header.NameBytes);
        bytes.Skip(3);
        var (count, length, labels) = (bytes.Unsigned(4), bytes.Unsigned(4), new ValueLabels());
        bytes.Require((count * 2 * sizeof(int)) + length <= bytes.Remaining);
        ValueLabels.CheckCount(labelCount += Math.Max(count, 1));
        var (places, values) = (bytes.At(bytes.Position), bytes.At(bytes.Position + (count * sizeof(int))));
        bytes.Skip(count * 2 * sizeof(int));
        var text = bytes.Bytes(length).ToArray();
        while (count-- > 0)
        {
            var place = places.Int32();
            bytes.Require(place >= 0 && place <= text.Length);
            labels.Add(values.Int32(), text.AsMemory(place, Math.Min(LongestLabel, text.Length - place)));
        }

        foreach (var variable in name.Length > 0 ? sets[name] : [])
        {
            variable.Labels = labels;
        }
    }

    private sealed class StataRows(StataFile stata) : CaseRows(stata, stata.limits)
    {
        private readonly ByteReader data = stata.bytes.At(stata.firstCase);
        private readonly ByteReader texts = stata.bytes.At(0);

        public override void Dispose() { }

        protected override bool NextCase() => CasesRead < stata.header.Cases;

        protected override TypedCell ReadCell(int column, out double number)
        {
            var variable = stata.header.Variables[column];
            if (variable.Type is StataType.Text or StataType.LongText)
            {
                number = double.NaN;
                var text = variable.Type == StataType.Text ? data.Bytes(variable.Width) : ReadLongText();
                return new(stata.Text.Decode(FileText.BeforeZero(text)));
            }

            number = variable.ReadNumber(data, hasLetteredMissing: stata.header.Format >= 113);
            return variable.CellOf(number);
        }

        private ReadOnlySpan<byte> ReadLongText()
        {
            var key = ReadReference(data, stata.referenceSplit);
            if (key == (0, 0))
            {
                return [];
            }

            data.Require(stata.longTexts.TryGetValue(key, out var place));
            texts.Position = place.Position;
            return place.Length <= TableLimits.RowCharacters
                ? texts.Bytes(place.Length)
                : throw TableLimits.TooLongRow(Row);
        }
    }
}
