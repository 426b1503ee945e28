using QorTrial.Application.Tables;
using QorTrial.Domain;
using QorTrial.Tests.Imports;
using QorTrial.Tests.Support;
using static QorTrial.Tests.Tables.Reading;
using static QorTrial.Tests.Tables.Workbook;

namespace QorTrial.Tests.Tables;

public sealed class WorkbookTests
{
    private static readonly string Header = $"<row>{Text("id")}{Text("x")}</row>";

    public static TheoryData<string, string> Oversized =>
        new()
        {
            { "cell", "A cell is longer than the limit of 1,048,576 characters" },
            { "shared text", "A cell is longer than the limit of 1,048,576 characters" },
            { "runs", "A cell is longer than the limit of 1,048,576 characters" },
            { "cells", "limit of 5,000 columns" },
            { "one cell again and again", "limit of 5,000 columns" },
            { "far column", "limit of 5,000 columns" },
            { "empty rows", "limit of 2,000,000 rows" },
            { "far row", "limit of 2,000,000 rows" },
            { "one text in a whole row", "Row 2 is longer than the limit of 1,048,576 characters" },
            { "one text in every row", "limit of 268,435,456 characters" },
            { "attribute", "a tag or a text longer than the limit of 1 MB" },
            { "unparsed text", "a tag or a text longer than the limit of 1 MB" },
            { "nesting", "damaged" },
            { "names", "damaged" },
            { "protected", "takes more memory than the limit" },
        };

    [Theory]
    [InlineData("date1904='1'", "2024-03-04 2024-03-05T12:00:00")]
    [InlineData("date1904='true'", "2024-03-04 2024-03-05T12:00:00")]
    [InlineData("date1904='false'", "2020-03-03 2020-03-04T12:00:00")]
    [InlineData("", "2020-03-03 2020-03-04T12:00:00")]
    public void Bare_day_numbers_and_dates_both_count_from_the_day_that_the_workbook_says(
        string attributes,
        string expected
    ) =>
        Assert.Equal(
            expected,
            Column(
                OfXml(
                    [Header, $"<row>{Text("1")}{Number("43893")}</row><row>{Text("2")}{Time("43894.5")}</row>"],
                    Properties(attributes)
                ),
                "x",
                Cells.Moment
            )
        );

    [Fact]
    public void So_do_those_of_the_old_format() =>
        Assert.Equal("2024-03-04 2024-03-05", Column(Saved("1904.xls"), "x", Cells.Moment));

    [Fact]
    public void A_workbook_whose_structure_is_protected_is_read() =>
        Assert.Equal("fine", Column(Saved("protected.xlsx"), "x", Cells.Text));

    [Theory]
    [InlineData("<c t='s'><v>0</v></c>", "very bad")]
    [InlineData("<c t='s'><v>1</v></c>", "東京")]
    [InlineData("<c t='inlineStr'><is><t>a_x000D_\nb &amp; _x005F_x0041_</t></is></c>", "a\nb & _x0041_")]
    [InlineData("<c t='inlineStr'><is><t><![CDATA[<b>]]></t></is></c>", "<b>")]
    [InlineData("<c t='b'><v>1</v></c>", "TRUE")]
    [InlineData("<c t='d' s='1'><v>2024-03-04T00:00:00</v></c>", "2024-03-04")]
    [InlineData("<c s='4'><v>45355</v></c>", "2024-03-04")]
    [InlineData("<c><v>1.23000000456E11</v></c>", "123000000456")]
    [InlineData("<c><f>1+1</f><v>2</v></c>", "2")]
    [InlineData("<c t='str'><f>\"\"</f><v></v></c>", "")]
    [InlineData("<c><f>1+1</f><v/></c>", "#UNCALCULATED!")]
    [InlineData("<c t='e'><f>NA()</f><v>#N/A</v></c>", "")]
    [InlineData("<c r='B2' s='1'/><c r='XFD2' s='1'/>", "")]
    [InlineData("<m:c xmlns:m='http://purl.oclc.org/ooxml/spreadsheetml/main'>\n<m:v>5</m:v>\n</m:c>", "5")]
    public void A_cell_is_read_however_it_is_stored(string cell, string expected) =>
        Assert.Equal(
            expected,
            Column(
                OfXml(
                    [Header, $"<row>{Text("1")}{cell}</row><row r='1048576'><c s='1'/></row>"],
                    SharedTexts([
                        "<si><r><rPr><b/></rPr><t xml:space='preserve'>very </t></r><r><t>bad</t></r></si>",
                        "<si><t>東京</t><rPh><t>トウキョウ</t></rPh></si>",
                    ])
                ),
                "x",
                Cells.Text
            )
        );

    [Fact]
    public void Shared_texts_that_do_not_fit_in_memory_are_read_back_in_any_order()
    {
        int[] wanted = [19_999, 3, 12_000, 19_998, 9000];
        var file = OfXml(
            [Header, .. wanted.Select(number => $"<row><c r='B1' t='s'><v>{number}</v></c></row>")],
            SharedTexts(
                Enumerable.Range(0, 20_000).Select(number => $"<si><t>{number}{new string('é', 1000)}</t></si>")
            )
        );

        Assert.Equal(
            string.Join(' ', wanted.Select(number => $"{number}{new string('é', 1000)}")),
            Column(file, "x", Cells.Text)
        );
    }

    [Theory]
    [MemberData(nameof(Oversized))]
    public void A_small_workbook_that_unpacks_past_a_limit_is_refused_in_little_memory(string kind, string expected)
    {
        var (faults, allocated) = Whole(Large(kind));

        Assert.Contains(expected, Assert.Single(faults.Listed).Cause);
        Assert.Equal(expected == "damaged" ? RefusalKind.Invalid : RefusalKind.TooLarge, faults.ToRefusal().Kind);

        // The library that reads a protected workbook is stopped by the memory that it has taken, and not by what it
        // has found.
        Assert.InRange(allocated, 0, kind == "protected" ? 160 << 20 : 32 << 20);
    }

    [Fact]
    public async Task A_server_with_a_heap_of_256_MB_refuses_several_at_once_and_goes_on()
    {
        await using var server = new ServerProcess(
            ["serve", "--db", await TestPostgres.NewDatabaseAsync()],
            ("QORTRIAL_BOOTSTRAP_TOKEN", TrialServer.AdminToken),
            ("DOTNET_GCHeapHardLimit", "0x10000000")
        );
        var admin = await server.AsAsync(TrialServer.AdminToken);

        // Imports into one study take turns, so each goes into its own.
        string[] studies = ["s0", "s1", "s2", "s3", "s4", "s5"];
        foreach (var study in studies)
        {
            await admin
                .Post(
                    "/api/studies",
                    Importing.Protocol.Replace("id: small", $"id: {study}"),
                    ("Content-Type", "application/yaml")
                )
                .Ok();
        }

        var grants = studies.Select(study => new { study, role = "manager" });
        var manager = await server.AsAsync(
            (string)(await admin.Post("/api/service-accounts", new { name = "Loader", grants }).Ok())["token"]
        );
        byte[][] files = [Large("cell", 100), Large("cells", 100), Large("shared text", 100)];
        Task<Reply> Import(string study, object file) =>
            manager.Post($"/api/studies/{study}/imports/participants", file, ("Content-Type", "text/csv"));

        var replies = await Task.WhenAll(studies.Select((study, index) => Import(study, files[index % files.Length])));

        Assert.All(replies, reply => Assert.Equal(413, reply.Status));
        Assert.Equal(2, (await Import("s0", Importing.People).Ok()).Counts().Created);
    }

    [Theory]
    [InlineData("xlsx")]
    [InlineData("xls")]
    public void No_damage_makes_the_reader_throw(string format)
    {
        var (random, refused) = (new Random(13), 0);
        var rows =
            $"{Header}<row r='3'><c r='A3' t='s'><v>0</v></c>{Date("45355")}{Padded("7")}<c><f>1</f><v>1e3</v></c></row>";
        for (var round = 0; round < 500; round++)
        {
            var (letters, bytes) = (rows.ToCharArray(), Saved("1904.xls"));
            letters[random.Next(letters.Length)] = "9-.eZ<>'/"[random.Next(9)];
            bytes[random.Next(bytes.Length)] = (byte)random.Next(256);
            bytes[random.Next(1024)] = (byte)random.Next(256);

            var (faults, allocated) = Whole(
                format == "xls" ? bytes : OfXml([new(letters)], SharedTexts(["<si><t>a</t></si>"]))
            );

            refused += faults.Count > 0 ? 1 : 0;
            Assert.InRange(allocated, 0, 160 << 20);
        }

        Assert.InRange(refused, 20, 499);
    }

    /// <summary>A workbook of some kilobytes, in which one thing unpacks to about that many megabytes.</summary>
    private static byte[] Large(string kind, int megabytes = 40)
    {
        IEnumerable<string> Many(string piece) =>
            Enumerable.Repeat(string.Concat(Enumerable.Repeat(piece, (1 << 20) / piece.Length)), megabytes);
        byte[] Row(params IEnumerable<string> xml) => OfXml([Header, "<row>", .. xml, "</row>"]);
        const string Shared = "<c t='s'><v>0</v></c>";
        var longText = SharedTexts([$"<si><t>{new string('x', 30_000)}</t></si>"]);
        return kind switch
        {
            "cell" => Row(["<c t='inlineStr'><is><t>", .. Many("x"), "</t></is></c>"]),
            "shared text" => OfXml(
                [Header, $"<row>{Shared}</row>"],
                SharedTexts(["<si><t>", .. Many("x"), "</t></si>"])
            ),
            "runs" => Row(["<c t='inlineStr'><is>", .. Many("<r><t>xxxxxxxx</t></r>"), "</is></c>"]),
            "cells" => Row(Many("<c><v>1</v></c>")),
            "one cell again and again" => Row(Many("<c r='A2'/>")),
            "far column" => Row("<c r='ZZZZZZZZZ2'><v>1</v></c>"),
            "empty rows" => OfXml([Header, .. Many("<row/>")]),
            "far row" => OfXml([Header, "<row r='2000000000'><c><v>1</v></c></row>"]),
            "one text in a whole row" => OfXml(
                [Header, "<row>", .. Enumerable.Repeat(Shared, 4000), "</row>"],
                longText
            ),
            "one text in every row" => OfXml([Header, .. Enumerable.Repeat($"<row>{Shared}</row>", 10_000)], longText),
            "attribute" => Row(["<c t='", .. Many("x"), "'/>"]),
            "unparsed text" => Row(["<![CDATA[", .. Many("x"), "]]>"]),
            "nesting" => Row(Many("<a>")),
            "names" => Row(Enumerable.Range(0, 100_000).Select(number => $"<a{number}/>")),
            _ => Saved("protected-long-cell.xlsx"),
        };
    }
}
