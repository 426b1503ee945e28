using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml;
using QorTrial.Application.Tables;

namespace QorTrial.Tables.Workbooks;

/// <summary>
/// Reads the XML of one part of a workbook in bounded memory. <see cref="XmlReader"/> alone would hold a text, a tag,
/// all the names and all the open elements, however large a compressed file makes them.
/// </summary>
internal sealed partial class PartReader : IDisposable
{
    /// <summary>The most that is read for one tag, one comment or one piece of a text.</summary>
    private const int MostNodeBytes = 1 << 20;

    private const int Deepest = 64;

    private readonly Stream part;
    private readonly XmlReader xml;
    private char[] text = new char[1 << 12];
    private int length;
    private int nodeBytes;

    public PartReader(Stream part)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        this.part = part;
        xml = XmlReader.Create(new WatchedStream(part, Count), new() { NameTable = new BoundedNames() });
    }

    /// <summary>Without its prefix, since programs differ in the namespaces that they use.</summary>
    public string Name => xml.LocalName;

    public int Depth => xml.Depth;

    public bool IsEmpty => xml.IsEmptyElement;

    private static TableException TooLongTag =>
        TableException.TooLarge(
            $"The workbook has a tag or a text longer than the limit of {TableLimits.Show(MostNodeBytes)}. "
                + "Save the table again as xlsx or CSV."
        );

    /// <summary>Moves to the next element inside the one at that depth, which must not be empty.</summary>
    /// <returns>False at the end of that element. A depth of -1 stands for the whole part.</returns>
    public bool NextElement(int within)
    {
        while (Next())
        {
            switch (xml.NodeType)
            {
                case XmlNodeType.Element:
                    return true;
                case XmlNodeType.EndElement when xml.Depth <= within:
                    return false;
            }
        }

        return false;
    }

    public string? Attribute(string name) => xml.GetAttribute(name);

    /// <summary>For an attribute that has a prefix, such as <c>r:id</c>.</summary>
    public string? PrefixedAttribute(string name)
    {
        string? value = null;
        while (xml.MoveToNextAttribute())
        {
            value = xml.LocalName == name ? xml.Value : value;
        }

        xml.MoveToElement();
        return value;
    }

    /// <summary>The text of the current element. Valid until the next text is read.</summary>
    public ReadOnlySpan<char> Content()
    {
        length = 0;
        Append();
        return text.AsSpan(0, length);
    }

    /// <summary>
    /// The text of a cell or a shared text, which may come in runs of different fonts. A phonetic guide is left out.
    /// </summary>
    public string RichText()
    {
        var (depth, isEmpty, parent) = (Depth, IsEmpty, "");
        length = 0;
        while (!isEmpty && NextElement(depth))
        {
            parent = Depth == depth + 1 ? Name : parent;
            if (Name == "t" && parent is "t" or "r")
            {
                Append();
            }
        }

        return Unescape(text.AsSpan(0, length));
    }

    /// <summary>Excel writes a character that XML cannot hold as its code, such as <c>_x000D_</c>.</summary>
    public static string Unescape(ReadOnlySpan<char> escaped) =>
        !escaped.Contains("_x", StringComparison.Ordinal)
            ? escaped.ToString()
            : Escape()
                .Replace(escaped.ToString(), code =>
                    $"{(char)int.Parse(code.ValueSpan[2..^1], NumberStyles.HexNumber, CultureInfo.InvariantCulture)}"
                );

    public void Dispose()
    {
        xml.Dispose();
        part.Dispose();
    }

    [GeneratedRegex("_x[0-9A-F]{4}_")]
    private static partial Regex Escape();

    private void Count(int bytes)
    {
        if ((nodeBytes += bytes) > MostNodeBytes)
        {
            throw TooLongTag;
        }
    }

    private bool Next()
    {
        nodeBytes = 0;
        return xml.Read() && (xml.Depth <= Deepest ? true : throw new XmlException("Elements are nested too deep."));
    }

    private void Append()
    {
        var (depth, isEmpty) = (Depth, IsEmpty);
        while (!isEmpty && Next() && xml.Depth > depth)
        {
            if (
                xml.NodeType
                is XmlNodeType.Text
                    or XmlNodeType.CDATA
                    or XmlNodeType.Whitespace
                    or XmlNodeType.SignificantWhitespace
            )
            {
                AppendValue();
            }
        }
    }

    private void AppendValue()
    {
        const int Piece = 1 << 11;
        int count;
        do
        {
            if (length > TableLimits.RowCharacters)
            {
                throw TableLimits.TooLongCell;
            }

            if (text.Length - length < Piece)
            {
                Array.Resize(ref text, text.Length * 2);
            }

            nodeBytes = 0;
            length += count = xml.ReadValueChunk(text, length, Piece);
        } while (count > 0);
    }

    /// <summary>The reader keeps each distinct name until the end. A real part has a few hundred.</summary>
    private sealed class BoundedNames : NameTable
    {
        private const int MostCharacters = 1 << 17;

        private int characters;

        public override string Add(string key) => Get(key) ?? Counted(base.Add(key));

        public override string Add(char[] key, int start, int len) =>
            Get(key, start, len) ?? Counted(base.Add(key, start, len));

        private string Counted(string name) =>
            (characters += name.Length) <= MostCharacters ? name : throw new XmlException("There are too many names.");
    }
}
