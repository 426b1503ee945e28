using System.IO.Compression;
using System.Security;

namespace QorTrial.Tests.Tables;

/// <summary>Small xlsx files, written out so that a test says exactly what each cell holds.</summary>
internal static class Workbook
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    public static string Text(string text) =>
        $"""<c t="inlineStr"><is><t>{SecurityElement.Escape(text)}</t></is></c>""";

    public static string Number(string number) => $"<c><v>{number}</v></c>";

    public static string Date(string serial) => $"""<c s="1"><v>{serial}</v></c>""";

    public static string Time(string serial) => $"""<c s="2"><v>{serial}</v></c>""";

    public static string Month(string serial) => $"""<c s="5"><v>{serial}</v></c>""";

    public static string Padded(string number) => $"""<c s="3"><v>{number}</v></c>""";

    public static string Error(string error) => $"""<c t="e"><v>{error}</v></c>""";

    /// <summary>A row is its cells' XML.</summary>
    public static byte[] Of(params (string Name, string[] Rows)[] sheets) => With([], sheets);

    /// <summary>One sheet, whose rows are given as XML in pieces, since a test may make them very large.</summary>
    public static byte[] OfXml(IEnumerable<string> rows, params (string Path, IEnumerable<string> Xml)[] parts) =>
        With(
            [
                (
                    "xl/worksheets/sheet1.xml",
                    [$"""<worksheet xmlns="{Main}"><sheetData>""", .. rows, "</sheetData></worksheet>"]
                ),
                .. parts,
            ],
            ("A", [])
        );

    public static (string, IEnumerable<string>) SharedTexts(IEnumerable<string> xml) =>
        ("xl/sharedStrings.xml", [$"""<sst xmlns="{Main}">""", .. xml, "</sst>"]);

    /// <summary>The part that lists the one sheet, with these attributes on its properties.</summary>
    public static (string, IEnumerable<string>) Properties(string attributes) =>
        (
            "xl/workbook.xml",
            [
                $"""<workbook xmlns="{Main}" xmlns:r="{Relations}"><workbookPr {attributes}/><sheets><sheet name="A" r:id="r0"/></sheets></workbook>""",
            ]
        );

    /// <param name="parts">They take the place of the usual ones with the same paths.</param>
    private static byte[] With(
        (string Path, IEnumerable<string> Xml)[] parts,
        params (string Name, string[] Rows)[] sheets
    )
    {
        using var file = new MemoryStream();
        using (var archive = new ZipArchive(file, ZipArchiveMode.Create))
        {
            HashSet<string> added = [];
            void Add(string path, params IEnumerable<string> xml)
            {
                if (added.Add(path))
                {
                    using var part = new StreamWriter(archive.CreateEntry(path).Open());
                    xml.ToList().ForEach(part.Write);
                }
            }

            Array.ForEach(parts, part => Add(part.Path, part.Xml));
            var listed = sheets.Select(
                (sheet, index) => $"""<sheet name="{sheet.Name}" sheetId="{index + 1}" r:id="r{index}"/>"""
            );
            var related = sheets.Select(
                (_, index) =>
                    $"""<Relationship Id="r{index}" Type="{Relations}/worksheet" Target="worksheets/sheet{index + 1}.xml"/>"""
            );
            Add(
                "xl/workbook.xml",
                $"""<workbook xmlns="{Main}" xmlns:r="{Relations}"><sheets>{string.Concat(listed)}</sheets></workbook>"""
            );
            Add(
                "xl/_rels/workbook.xml.rels",
                $"""<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">{string.Concat(related)}</Relationships>"""
            );
            Add(
                "xl/styles.xml",
                $"""
                <styleSheet xmlns="{Main}"><numFmts><numFmt numFmtId="164" formatCode="0000"/></numFmts>
                <cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="22"/><xf numFmtId="164"/><xf numFmtId="31"/><xf numFmtId="17"/></cellXfs></styleSheet>
                """
            );
            foreach (var (index, sheet) in sheets.Index())
            {
                var rows = sheet.Rows.Select((cells, row) => $"""<row r="{row + 1}">{cells}</row>""");
                Add(
                    $"xl/worksheets/sheet{index + 1}.xml",
                    $"""<worksheet xmlns="{Main}"><sheetData>{string.Concat(rows)}</sheetData></worksheet>"""
                );
            }
        }

        return file.ToArray();
    }
}
