using System.Globalization;
using System.IO.Compression;
using System.Xml;
using QorTrial.Application.Tables;

namespace QorTrial.Tables;

/// <summary>
/// Finds the cells of an xlsx sheet that show an error, or a formula that was never calculated. The workbook library
/// passes both off as blanks.
/// </summary>
internal static class SheetErrors
{
    private const int Most = 100_000;

    /// <returns>By row from 1 and column from 0. Empty for the old xls format.</returns>
    public static Dictionary<(int Row, int Column), string> Of(Stream file, string sheet)
    {
        file.Position = 0;
        if (file.ReadByte() != 'P')
        {
            return [];
        }

        using var archive = new ZipArchive(file, ZipArchiveMode.Read, leaveOpen: true);
        var id = Find(archive, "workbook.xml", "sheet", "name", sheet, "id");
        using var xml = Open(
            archive,
            Find(archive, "workbook.xml.rels", "Relationship", "Id", id, "Target").TrimStart('.', '/')
        );
        Dictionary<(int Row, int Column), string> errors = [];
        var (row, column, type) = (0, 0, "");
        while (xml.Read())
        {
            switch (xml.NodeType == XmlNodeType.Element ? xml.LocalName : "")
            {
                case "row":
                    (row, column) = (
                        xml.GetAttribute("r") is { } number ? int.Parse(number, CultureInfo.InvariantCulture) : row + 1,
                        -1
                    );
                    break;
                case "c":
                    column =
                        xml.GetAttribute("r")
                            ?.TakeWhile(char.IsAsciiLetter)
                            .Aggregate(0, (sum, letter) => (sum * 26) + (letter & 31)) - 1
                        ?? column + 1;
                    type = xml.GetAttribute("t");
                    break;
                case "f" when xml.Depth == 4:
                    errors[(row, column)] = "#UNCALCULATED!";
                    break;
                case "v":
                    var value = xml.IsEmptyElement || !xml.Read() ? "" : xml.Value;
                    if (type == "e" && value != "#N/A")
                    {
                        errors[(row, column)] = value;
                    }
                    else if (value.Length > 0 || type == "str")
                    {
                        errors.Remove((row, column));
                    }

                    break;
            }

            if (errors.Count > Most)
            {
                throw new TableException(
                    $"More than {Most:N0} cells show an error or were never calculated. "
                        + "Open the workbook, mend them, and save it again."
                );
            }
        }

        return errors;
    }

    private static XmlReader Open(ZipArchive archive, string ending) =>
        XmlReader.Create(
            archive
                .Entries.First(entry =>
                    entry.FullName.Replace('\\', '/').EndsWith(ending, StringComparison.OrdinalIgnoreCase)
                )
                .Open(),
            new() { CloseInput = true }
        );

    /// <summary>One attribute of the element whose other attribute has that value.</summary>
    private static string Find(ZipArchive archive, string part, string element, string key, string value, string wanted)
    {
        using var xml = Open(archive, part);
        while (xml.Read())
        {
            var found = xml.LocalName == element && xml.GetAttribute(key) == value;
            while (found && xml.MoveToNextAttribute())
            {
                if (xml.LocalName == wanted)
                {
                    return xml.Value;
                }
            }
        }

        throw new InvalidDataException($"{part} has no {element} for the sheet.");
    }
}
