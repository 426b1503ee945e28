using System.Globalization;
using QorTrial.Application.Tables;

namespace QorTrial.Tables.Workbooks;

/// <summary>The rows of one sheet of an xlsx workbook.</summary>
internal sealed class XlsxRows : TypedRows
{
    private const int RowDepth = 2;

    /// <summary>
    /// A sheet may keep the formats of empty rows down to its last, so those pass whatever the limit is.
    /// </summary>
    private const int RowsOfExcel = 1 << 20;

    private static readonly string[] IsoTimes = ["yyyy-MM-dd", "yyyy-MM-dd'T'HH:mm:ss.FFFFFFF"];

    private readonly XlsxWorkbook book;
    private readonly PartReader xml;
    private readonly Func<bool> next;
    private bool ended = true;

    /// <summary>
    /// The number of the row element that the XML stands on. A sheet leaves out the empty rows before it.
    /// </summary>
    private long waiting;

    public XlsxRows(XlsxWorkbook book, PartReader xml, TableLimits limits)
        : base(limits)
    {
        (this.book, this.xml, next) = (book, xml, ReadRow);
        while (xml.NextElement(within: -1))
        {
            if (xml is { Name: "sheetData", Depth: RowDepth - 1 })
            {
                ended = xml.IsEmpty;
                break;
            }
        }
    }

    public override bool Next() => !ended && WorkbookFile.Guarded(next);

    public override void Dispose() => xml.Dispose();

    /// <summary>Counted from 0, for a reference such as <c>AB12</c>; null if there is none.</summary>
    private static int? ColumnOf(string? reference)
    {
        var number = 0;
        for (var index = 0; index < reference?.Length && char.IsAsciiLetter(reference[index]); index++)
        {
            number = Math.Min((number * 26) + char.ToUpperInvariant(reference[index]) - 'A' + 1, 1 << 20);
        }

        return number > 0 ? number - 1 : null;
    }

    private bool ReadRow()
    {
        while (waiting <= Row)
        {
            if (ended = !xml.NextElement(RowDepth - 1))
            {
                return false;
            }

            if (xml is { Name: "row", Depth: RowDepth })
            {
                var stated = long.TryParse(xml.Attribute("r"), CultureInfo.InvariantCulture, out var row) ? row : 0;
                waiting = Math.Max(stated, Row + 1L);
            }
        }

        if (waiting > Math.Max(Limits.Rows, RowsOfExcel))
        {
            throw Limits.TooManyRows;
        }

        if (waiting > TableLimits.SheetCells)
        {
            throw TableLimits.TooManyCells;
        }

        BeginRow();
        if (waiting == Row && !xml.IsEmpty)
        {
            ReadCells();
        }

        return true;
    }

    private void ReadCells()
    {
        var (column, count) = (-1, 0);
        while (xml.NextElement(RowDepth))
        {
            if (xml is { Name: "c", Depth: RowDepth + 1 })
            {
                column = ColumnOf(xml.Attribute("r")) ?? column + 1;
                if (column >= WorkbookFile.MostColumns || ++count > WorkbookFile.MostColumns)
                {
                    throw TableLimits.TooManyColumns;
                }

                Set(column, xml.IsEmpty ? default : ReadCell());
            }
        }
    }

    private TypedCell ReadCell()
    {
        var (type, style) = (xml.Attribute("t"), xml.Attribute("s"));
        TypedCell? value = null;
        var hasFormula = false;
        while (xml.NextElement(RowDepth + 1))
        {
            switch (xml.Depth == RowDepth + 2 ? xml.Name : "")
            {
                case "f":
                    hasFormula = true;
                    break;
                case "v":
                    value = ValueOf(xml.Content(), type, style) ?? value;
                    break;
                case "is":
                    value = new(xml.RichText());
                    break;
            }
        }

        // Programs other than Excel save a formula without its result. Taking that for a blank would lose an answer.
        return value ?? new(hasFormula ? "#UNCALCULATED!" : null);
    }

    /// <summary>Null if no value was saved.</summary>
    private TypedCell? ValueOf(ReadOnlySpan<char> text, string? type, string? style) =>
        type switch
        {
            "str" => new(PartReader.Unescape(text)),
            _ when text.IsEmpty => null,
            "inlineStr" => new(PartReader.Unescape(text)),
            "s" => new(book.Texts[int.Parse(text, CultureInfo.InvariantCulture)]),
            "b" => TypedCell.Of(text.Trim() is "1" or "true"),
            "e" => new(text is "#N/A" ? null : text.ToString()),
            "d" => DateTime.TryParseExact(text, IsoTimes, CultureInfo.InvariantCulture, default, out var time)
                ? TypedCell.Of(time, book.Styles.FormatOf(style).ShowsHours)
                : new(text.ToString(), CellKind.Date),
            _ => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
                ? book.Styles.FormatOf(style).CellOf(number, book.CountsFrom1904)
                : new(text.ToString()),
        };
}
