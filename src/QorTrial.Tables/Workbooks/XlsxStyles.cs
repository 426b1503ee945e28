using System.Globalization;
using QorTrial.Application.Tables;

namespace QorTrial.Tables.Workbooks;

/// <summary>The number format of each of an xlsx workbook's cell styles.</summary>
internal sealed class XlsxStyles
{
    /// <summary>Excel allows 65,490 styles and a few hundred formats. Other programs may write more.</summary>
    private const int MostStyles = 1_000_000;
    private const int MostFormats = 100_000;

    private readonly Dictionary<int, CellFormat> defined = [];
    private readonly List<int> formatIds = [];

    /// <param name="xml">Null if the workbook has no styles.</param>
    public XlsxStyles(PartReader? xml)
    {
        var list = "";
        while (xml is not null && xml.NextElement(within: -1))
        {
            // Elements of the same names in other lists describe conditional formats and named styles, not cells.
            list = xml.Depth == 1 ? xml.Name : list;
            if (list == "numFmts" && xml.Name == "numFmt")
            {
                defined[IdOf(xml)] = CellFormat.Of(xml.Attribute("formatCode"));
            }
            else if (list == "cellXfs" && xml.Name == "xf")
            {
                formatIds.Add(IdOf(xml));
            }

            if (formatIds.Count > MostStyles || defined.Count > MostFormats)
            {
                throw TableException.TooLarge(
                    $"The workbook has more than the limit of {MostStyles:N0} styles or {MostFormats:N0} formats. "
                        + "Save the sheet as CSV."
                );
            }
        }
    }

    /// <param name="style">A cell's attribute <c>s</c>. A cell without it has the first style.</param>
    public CellFormat FormatOf(string? style) =>
        (style is null ? 0 : NumberOf(style)) is >= 0 and var position && position < formatIds.Count
            ? defined.GetValueOrDefault(formatIds[position]) ?? CellFormat.OfBuiltIn(formatIds[position])
            : CellFormat.General;

    private static int IdOf(PartReader xml) => NumberOf(xml.Attribute("numFmtId"));

    private static int NumberOf(string? text) =>
        int.TryParse(text, CultureInfo.InvariantCulture, out var number) ? number : -1;
}
