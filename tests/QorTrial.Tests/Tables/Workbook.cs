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

    public static string Padded(string number) => $"""<c s="3"><v>{number}</v></c>""";

    public static string Error(string error) => $"""<c t="e"><v>{error}</v></c>""";

    /// <summary>A row is its cells' XML.</summary>
    public static byte[] Of(params (string Name, string[] Rows)[] sheets)
    {
        using var file = new MemoryStream();
        using (var archive = new ZipArchive(file, ZipArchiveMode.Create))
        {
            void Add(string path, string xml)
            {
                using var part = new StreamWriter(archive.CreateEntry(path).Open());
                part.Write(xml);
            }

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
                <cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="22"/><xf numFmtId="164"/></cellXfs></styleSheet>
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
