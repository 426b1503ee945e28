using System.Globalization;
using System.Text;
using QorTrial.Application.Tables;

namespace QorTrial.Tables.Statistical;

/// <summary>
/// All that comes before a Stata file's cases, as Stata's <c>help dta</c> describes it. From format 117 on, each
/// section stands between tags.
/// </summary>
internal sealed class StataHeader
{
    private const int FirstWithTags = 117;

    private readonly ByteReader bytes;

    /// <summary>Leaves the reader at the first case.</summary>
    public StataHeader(ByteReader bytes)
    {
        this.bytes = bytes;
        Format =
            !bytes.Takes("<stata_dta><header><release>") ? bytes.Byte()
            : int.TryParse(bytes.Bytes(3), CultureInfo.InvariantCulture, out var release) && release >= FirstWithTags
                ? release
            : throw bytes.Damaged;
        if (Format is < 110 or 116 or > 119)
        {
            throw new TableException(
                $"This Stata file has format {Format}, and only 110 to 119 are read. "
                    + "Save it in the format of Stata 14, or as CSV."
            );
        }

        (var count, Cases) = HasTags ? ReadTaggedStart() : ReadPlainStart();
        bytes.Require(count > 0 && count <= bytes.Remaining && Cases >= 0);
        if (count > TableLimits.Columns)
        {
            throw TableLimits.TooManyColumns;
        }

        Section("variable_types", () => Variables.AddRange(Enumerable.Range(0, (int)count).Select(_ => ReadType())));
        EachVariable("varnames", variable => variable.Name = [.. FileText.BeforeZero(bytes.Bytes(NameBytes))]);
        Section("sortlist", () => bytes.Skip((count + 1) * (Format == 119 ? 4 : 2)));
        EachVariable("formats", variable => variable.SetFormat(ReadKey(FormatBytes)));
        EachVariable("value_label_names", variable => variable.LabelSet = ReadKey(NameBytes));
        Section("variable_labels", () => bytes.Skip(count * (IsUnicode ? 321 : 81)));
        Section("characteristics", SkipCharacteristics);
        bytes.Expect(HasTags ? "<data>" : "");
    }

    public int Format { get; }

    public bool HasTags => Format >= FirstWithTags;

    public bool IsUnicode => Format >= 118;

    public int NameBytes => IsUnicode ? 129 : 33;

    public long Cases { get; }

    public List<StataVariable> Variables { get; } = [];

    private int FormatBytes =>
        IsUnicode ? 57
        : Format >= 114 ? 49
        : 12;

    /// <summary>A name that is only compared with others. Latin-1 keeps its bytes, whatever the encoding.</summary>
    public string ReadKey(int length) => Encoding.Latin1.GetString(FileText.BeforeZero(bytes.Bytes(length)));

    private (long Variables, long Cases) ReadPlainStart()
    {
        bytes.IsBigEndian = bytes.Byte() == 1;
        bytes.Skip(2);
        var size = (bytes.Unsigned(2), bytes.Unsigned(4));

        // The data set's label, and when it was saved.
        bytes.Skip(81 + 18);
        return size;
    }

    private (long Variables, long Cases) ReadTaggedStart()
    {
        bytes.Expect("</release><byteorder>");
        bytes.IsBigEndian = bytes.Takes("MSF");
        bytes.Expect(bytes.IsBigEndian ? "</byteorder><K>" : "LSF</byteorder><K>");
        var count = bytes.Unsigned(Format == 119 ? 4 : 2);
        bytes.Expect("</K><N>");
        var cases = bytes.Unsigned(IsUnicode ? 8 : 4);
        bytes.Expect("</N>");
        Section("label", () => bytes.Skip(bytes.Unsigned(IsUnicode ? 2 : 1)));
        Section("timestamp", () => bytes.Skip(bytes.Byte()));
        bytes.Expect("</header>");

        // The map gives each section's position. Some programs write it wrongly, and the sections follow in order
        // anyway.
        Section("map", () => bytes.Skip(14 * sizeof(long)));
        return (count, cases);
    }

    private StataVariable ReadType() =>
        (Format, (int)bytes.Unsigned(HasTags ? 2 : 1)) switch
        {
            (110, var code and > 127) => new(StataType.Text, code - 127),
            (110, var code) when "bilfd".IndexOf((char)code, StringComparison.Ordinal) is >= 0 and var type => new(
                (StataType)type
            ),
            (> 110 and < FirstWithTags, var code and >= 251) => new((StataType)(code - 251)),
            (> 110, var code and >= 1 and <= 2045) => new(StataType.Text, code),
            (_, 32_768) => new(StataType.LongText),
            (_, var code and >= 65_526 and <= 65_530) => new((StataType)(65_530 - code)),
            _ => throw bytes.Damaged,
        };

    private void SkipCharacteristics()
    {
        while (HasTags ? bytes.Takes("<ch>") : bytes.Byte() != 0)
        {
            bytes.Skip(bytes.Unsigned(4));
            bytes.Expect(HasTags ? "</ch>" : "");
        }

        // Without tags, the list ends with a type and a length of zero.
        bytes.Skip(HasTags ? 0 : 4);
    }

    private void EachVariable(string section, Action<StataVariable> read) =>
        Section(section, () => Variables.ForEach(read));

    private void Section(string name, Action read)
    {
        bytes.Expect(HasTags ? $"<{name}>" : "");
        read();
        bytes.Expect(HasTags ? $"</{name}>" : "");
    }
}
