using System.IO.Compression;
using QorTrial.Application.Tables;

namespace QorTrial.Tables.Workbooks;

/// <summary>A link from one part of a package to another.</summary>
/// <param name="Kind">The last word of its type, such as <c>worksheet</c>.</param>
internal sealed record Relationship(string Id, string Kind, string Part);

/// <summary>The zip archive that holds a workbook's parts.</summary>
internal sealed class Package : IDisposable
{
    /// <summary>The most sheets, and the most links from one part to others.</summary>
    public const int MostLinks = 10_000;

    /// <summary>The list of parts is held in memory. This is enough for some 40,000 of them.</summary>
    private const int MostListBytes = 4 << 20;

    private const int LongestName = 1000;

    private readonly ZipArchive archive;
    private readonly Dictionary<string, ZipArchiveEntry> parts = new(StringComparer.OrdinalIgnoreCase);

    public Package(Stream file, TableLimits limits)
    {
        var (listed, isListing) = (0L, true);
        archive = new(new WatchedStream(file, count =>
            {
                if (isListing && (listed += count) > MostListBytes)
                {
                    throw TooManyParts;
                }
            }));

        // No part is ever unpacked beyond the size that the archive states for it.
        if (archive.Entries.Sum(entry => (double)(ulong)entry.Length) > limits.UnpackedBytes)
        {
            throw limits.TooMuchUnpacked("workbook");
        }

        isListing = false;
        foreach (var entry in archive.Entries)
        {
            parts.TryAdd(entry.FullName.Replace('\\', '/').TrimStart('/'), entry);
        }

        MainPart = LinksOf("").Find(link => link.Kind == "officeDocument" && Has(link.Part))?.Part ?? "xl/workbook.xml";
        if (Has("xl/workbook.bin") || Has("content.xml"))
        {
            throw new TableException("The formats xlsb and ods are not read. Save the table as xlsx or CSV.");
        }
    }

    public static TableException TooManyParts =>
        TableException.TooLarge(
            $"The workbook has more than the limit of {MostLinks:N0} sheets or parts. Save the sheet as CSV."
        );

    /// <summary>The part that lists the sheets.</summary>
    public string MainPart { get; }

    public bool Has(string part) => parts.ContainsKey(part);

    public PartReader Read(string part) => new(parts[part].Open());

    /// <param name="part">"" for the links of the package itself.</param>
    public List<Relationship> LinksOf(string part)
    {
        var folder = part[..(part.LastIndexOf('/') + 1)];
        var list = $"{folder}_rels/{part[folder.Length..]}.rels";
        List<Relationship> links = [];
        using var xml = Has(list) ? Read(list) : null;
        while (xml is not null && xml.NextElement(within: -1))
        {
            if (
                xml.Name == "Relationship"
                && xml.Attribute("Id") is { Length: < LongestName } id
                && xml.Attribute("Type") is { Length: < LongestName } type
                && xml.Attribute("Target") is { Length: < LongestName } target
            )
            {
                links.Add(
                    links.Count < MostLinks
                        ? new(id, type[(type.LastIndexOf('/') + 1)..], Resolve(folder, target))
                        : throw TooManyParts
                );
            }
        }

        return links;
    }

    public void Dispose() => archive.Dispose();

    // A target lies in the folder of the part that names it. Some programs give its whole path, with or without the
    // slash that should say so.
    private string Resolve(string folder, string target)
    {
        List<string> steps = [];
        target = target.Replace('\\', '/');
        foreach (var step in (target.StartsWith('/') ? target : folder + target).Split('/'))
        {
            if (step == ".." && steps.Count > 0)
            {
                steps.RemoveAt(steps.Count - 1);
            }
            else if (step is not ("" or "." or ".."))
            {
                steps.Add(step);
            }
        }

        var path = string.Join('/', steps);
        return !Has(path) && Has(target) ? target : path;
    }
}
