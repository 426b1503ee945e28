using System.Buffers.Binary;
using System.Text;
using QorTrial.Application.Tables;

namespace QorTrial.Tables.Statistical;

/// <summary>An SPSS system file: sav, with or without compression, and zsav.</summary>
internal sealed class SpssFile : StatisticalFile
{
    private const int Element = SpssVariable.Element;

    private readonly Stream file;
    private readonly TableLimits limits;
    private readonly ByteReader bytes;
    private readonly SpssDictionary dictionary;
    private readonly Compression compression;

    /// <summary>Zero or less if the writer did not know.</summary>
    private readonly int cases;

    /// <summary>What is taken off a code to give the number that it stands for.</summary>
    private readonly double bias;

    public SpssFile(Stream file, Encoding? chosen, TableLimits limits)
    {
        (this.file, this.limits, bytes) = (file, limits, ByteReader.Of(file, "SPSS"));
        if (!bytes.Takes("$FL"))
        {
            throw new TableException("The SPSS file is protected by a password. Save a copy without one.");
        }

        // The layout code is 2 or 3, which shows the order of the bytes in every number.
        bytes.Position = 64;
        bytes.IsBigEndian = bytes.Int32() is not (2 or 3);
        bytes.Position = 72;
        (compression, _, cases, bias) = ((Compression)bytes.Int32(), bytes.Int32(), bytes.Int32(), bytes.Double());
        bytes.Require(Enum.IsDefined(compression));
        bytes.Position = 176;
        dictionary = new(bytes);
        Text = new(chosen ?? dictionary.Encoding);
        limits.CheckSize(cases + 1L, Variables.Count);
    }

    private enum Compression
    {
        None,
        Codes,
        ZippedCodes,
    }

    public override IReadOnlyList<StatisticalVariable> Variables => dictionary.Variables;

    public override FileText Text { get; }

    public static bool Recognises(ReadOnlySpan<byte> start) =>
        ((start.StartsWith("$FL2"u8) || start.StartsWith("$FL3"u8)) && start.Contains((byte)0))
        || (start is [0x1C, 0, 0, 0, 0, 0, 0, 0, .. var rest] && rest.StartsWith("ENCRYPTEDSAV"u8));

    public override RowSource Rows() => new SpssRows(this);

    private sealed class SpssRows : CaseRows
    {
        private const byte Padding = 0;
        private const byte End = 252;
        private const byte Uncompressed = 253;
        private const byte Spaces = 254;
        private const byte SystemMissing = 255;

        private readonly SpssFile spss;
        private readonly ZlibBlocks? blocks;
        private readonly ByteReader data;
        private readonly byte[] wholeCase;
        private readonly byte[] codes = new byte[Element];
        private int codesUsed = Element;
        private bool ended;

        public SpssRows(SpssFile spss)
            : base(spss, spss.limits)
        {
            (this.spss, wholeCase, data) = (
                spss,
                new byte[spss.dictionary.CaseBytes],
                spss.bytes.At(spss.bytes.Position)
            );
            if (spss.compression == Compression.ZippedCodes)
            {
                blocks = new(spss.file, data, spss.limits);
                data = data.Over((buffer, _) => blocks.Read(buffer));
            }
        }

        public override void Dispose() => blocks?.Dispose();

        protected override bool NextCase()
        {
            var filled = 0;
            while (!ended && filled < wholeCase.Length)
            {
                ended = !ReadElement(wholeCase.AsSpan(filled, Element));
                filled += ended ? 0 : Element;
            }

            // Without this check, a file that was cut off would lose its last cases in silence.
            data.Require(!ended || (spss.cases > 0 ? CasesRead == spss.cases : filled == 0));
            return !ended;
        }

        protected override TypedCell ReadCell(int column, out double number)
        {
            var variable = spss.dictionary.Variables[column];
            number = data.DoubleOf(wholeCase.AsSpan(variable.Offset));
            return variable.Width == 0 ? variable.CellOf(number) : variable.CellOf(wholeCase, spss.Text);
        }

        /// <summary>False at the end of the data.</summary>
        private bool ReadElement(Span<byte> element)
        {
            var code = spss.compression == Compression.None ? (data.Has(Element) ? Uncompressed : End) : NextCode();
            if (code == Uncompressed)
            {
                data.Bytes(Element).CopyTo(element);
            }
            else if (code == Spaces)
            {
                element.Fill((byte)' ');
            }
            else
            {
                var bits = BitConverter.DoubleToInt64Bits(code == SystemMissing ? double.MinValue : code - spss.bias);
                BinaryPrimitives.WriteInt64LittleEndian(
                    element,
                    data.IsBigEndian ? BinaryPrimitives.ReverseEndianness(bits) : bits
                );
            }

            return code != End;
        }

        /// <summary>
        /// Codes come eight at a time, and are followed by the elements that they could not stand for.
        /// </summary>
        private byte NextCode()
        {
            while (true)
            {
                if (codesUsed == Element)
                {
                    if (!data.Has(Element))
                    {
                        return End;
                    }

                    data.Bytes(Element).CopyTo(codes);
                    codesUsed = 0;
                }

                if (codes[codesUsed++] is var code and not Padding)
                {
                    return code;
                }
            }
        }
    }
}
