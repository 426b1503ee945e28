using QorTrial.Application.Tables;

namespace QorTrial.Tables.Workbooks;

/// <summary>
/// An xlsx workbook. It is read here and not by the library that reads xls, because that library holds
/// a cell, a row and all shared texts in memory whatever their size, and passes errors off as blanks.
/// </summary>
internal sealed class XlsxWorkbook : WorkbookFile
{
    private const int LongestName = 255;

    private readonly Package package;
    private readonly TableLimits limits;
    private readonly List<Sheet> sheets = [];
    private readonly List<string> sheetParts = [];

    public XlsxWorkbook(Package package, TableLimits limits)
    {
        (this.package, this.limits) = (package, limits);
        var links = package.LinksOf(package.MainPart);
        var partsById = links.DistinctBy(link => link.Id).ToDictionary(link => link.Id, link => link.Part);
        HashSet<string> seen = new(StringComparer.OrdinalIgnoreCase);
        using var xml = package.Read(package.MainPart);
        while (xml.NextElement(within: -1) && xml.Name != "definedNames")
        {
            if (xml is { Name: "workbookPr", Depth: 1 })
            {
                CountsFrom1904 = xml.Attribute("date1904")?.Trim().ToLowerInvariant() is "1" or "true" or "on";
            }
            else if (
                xml is { Name: "sheet", Depth: 2 }
                && partsById.GetValueOrDefault(xml.PrefixedAttribute("id") ?? "") is { } part
                && package.Has(part)
                // If many sheets could share one part, the limit on the unpacked size would not bound the work.
                && seen.Add(part)
            )
            {
                var name = xml.Attribute("name") ?? "";
                sheets.Add(
                    new(name[..Math.Min(name.Length, LongestName)], xml.Attribute("state") is not (null or "visible"))
                );
                sheetParts.Add(part);
            }
        }

        PartReader? Read(string kind) =>
            Array.Find([links.Find(link => link.Kind == kind)?.Part ?? "", $"xl/{kind}.xml"], package.Has) is { } part
                ? package.Read(part)
                : null;

        using var styles = sheets.Count > 0 ? Read("styles") : throw new InvalidDataException("There is no sheet.");
        (Styles, Texts) = (new(styles), new(Read("sharedStrings")));
    }

    public override IReadOnlyList<Sheet> Sheets => sheets;

    public override bool CountsFrom1904 { get; }

    public XlsxStyles Styles { get; }

    public SharedTexts Texts { get; }

    public override RowSource Rows(int sheet) =>
        Guarded(() => new XlsxRows(this, package.Read(sheetParts[sheet]), limits));

    /// <summary>
    /// Reads the whole sheet, since the size that a sheet states is often wrong. A sheet that is past a limit is
    /// thereby refused before any of its rows is used.
    /// </summary>
    public override int WidthOf(int sheet)
    {
        using var rows = Rows(sheet);
        var width = 0;
        while (rows.Next())
        {
            width =
                rows.Width > TableLimits.Columns ? throw TableLimits.TooManyColumns
                : rows.Width > 0 && rows.Row > limits.Rows ? throw limits.TooManyRows
                : Math.Max(width, rows.Width);
        }

        return width;
    }

    public override void Dispose()
    {
        Texts.Dispose();
        package.Dispose();
    }
}
