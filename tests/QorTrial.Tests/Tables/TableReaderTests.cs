using System.Text;
using CsCheck;
using QorTrial.Application.Tables;
using QorTrial.Domain;
using QorTrial.Tables;
using static QorTrial.Tests.Tables.Reading;
using static QorTrial.Tests.Tables.Workbook;

namespace QorTrial.Tests.Tables;

public sealed class TableReaderTests
{
    private const string Clean = "id,name,pain\n007,José,12.5\n008,\"Lee, B\",3\n";
    private const string ImportIds = """"
        "{""ImportId"":""startDate""}","{""ImportId"":""_recordId""}","{""ImportId"":""endDate"",""timeZone"":""America\/Denver""}"

        """";
    private const string Read = "007|José|12.5 008|Lee, B|3";

    [Theory]
    [InlineData(Clean)]
    [InlineData("id;name;pain\r\n007;José;12,5\r\n008;Lee, B;3,0")]
    [InlineData("id\tname\tpain\r007\tJosé\t12.5\r008\tLee, B\t3\r")]
    [InlineData("sep=;\nid;name;pain\n007;José;12,50\n008;Lee, B;3\n")]
    [InlineData(
        "Pain study, 2026,,\n,,,\n\n,ID , Name,\u00A0PAIN,\n,007,José\u00A0, 12.5 ,\n,,,,\n,\"=\"\"008\"\"\",\"Lee, B\",3.0,\n\n"
    )]
    [InlineData("id, name, pain\n\"007\" , \"José\", 12.5\n008, \"Lee, B\" , 3\n")]
    [InlineData("\"Pain\" study\nid,name,pain\n007,José,12.5\n=\"008\",\"Lee, B\",3\n")]
    public void A_table_reads_the_same_however_it_is_laid_out(string text) =>
        Assert.Equal(Read, People(Encoding.UTF8.GetBytes(text)));

    [Theory]
    [InlineData("utf-8", true, "José")]
    [InlineData("utf-16", true, "김민수")]
    [InlineData("utf-16be", true, "José")]
    [InlineData("utf-16", false, "José")]
    [InlineData("utf-32", true, "José")]
    [InlineData("cp1252", false, "José")]
    [InlineData("cp1252", false, "Müller")]
    [InlineData("cp1252", false, "Conceição")]
    [InlineData("cp949", false, "김민수")]
    public void The_encoding_is_found(string name, bool marked, string person)
    {
        var encoding = TextEncodings.Find(name);

        Assert.Equal(
            Read.Replace("José", person),
            People([.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes(Clean.Replace("José", person))])
        );
    }

    [Theory]
    [InlineData("cp1251", "Иванова")]
    [InlineData("cp949", "김")]
    [InlineData("cp936", "圭哗劲谰")]
    public void An_encoding_that_cannot_be_told_is_asked_for(string name, string person)
    {
        var file = TextEncodings.Find(name).GetBytes(Clean.Replace("José", person));

        Assert.StartsWith(
            "Line 2 is not UTF-8, and the file does not show which encoding it has. Set the option 'encoding'",
            People(file)
        );
        Assert.Equal(Read.Replace("José", person), People(file, $"encoding={name}"));
    }

    [Theory]
    [InlineData(
        "2026-03-04|2026.03.04|2026. 3. 4.|2026/3/4|20260304|2026년 3월 4일|4 Mar 2026|04MAR2026|4-march-2026|March 4th, 2026|46085",
        "2026-03-04"
    )]
    [InlineData(
        "2026-03-04 21:30|2026-03-04T21:30:00|4 Mar 2026 9:30 PM|04MAR2026:21:30:00|2026-03-04 오후 9:30|46085.8958333",
        "2026-03-04T21:30:00"
    )]
    [InlineData(
        "2026-03-04T00:30+09:00|2026-03-04 12:30 am +0900|2026-03-04 00:30:00 GMT+9",
        "2026-03-04T00:30:00+09:00"
    )]
    public void Dates_are_read_in_any_spelling(string cells, string expected) =>
        Assert.All(Column(cells, Cells.Moment).Split(' '), read => Assert.Equal(expected, read));

    [Theory]
    [InlineData("03/04/2026|25/04/2026", "", "2026-04-03 2026-04-25")]
    [InlineData("03/04/2026|4/25/2026", "", "2026-03-04 2026-04-25")]
    [InlineData("03.04.2026", "dates=mdy", "2026-03-04")]
    [InlineData("03/04/2026", "", "row 2, column x: '03/04/2026' is 2026-04-03 or 2026-03-04. Set the option 'dates'")]
    [InlineData(
        "25/04/2026|04/25/2026",
        "",
        "row 2, column x: The file has dates with the day first and dates with the month first."
    )]
    [InlineData("25/04/2026", "dates=mdy", "row 2, column x: '25/04/2026' is no date with the month first")]
    [InlineData("2026-02-30", "", "row 2, column x: Expected a date")]
    [InlineData("2026", "", "row 2, column x: Expected a date")]
    public void Day_and_month_are_never_guessed(string cells, string option, string expected) =>
        Assert.StartsWith(expected, Column(cells, Cells.Moment, option));

    [Theory]
    [InlineData(
        "04-Mar-24|4 Mar 26|04MAR27|Mar 4, 88|24년 3월 4일",
        "",
        "2024-03-04 2026-03-04 1927-03-04 1988-03-04 2024-03-04"
    )]
    [InlineData(
        "04MAR24:21:30:00|4 Mar 24 21:30|4/3/24 21:30",
        "dates=dmy",
        "2024-03-04T21:30:00 2024-03-04T21:30:00 2024-03-04T21:30:00"
    )]
    [InlineData("04/03/24|15/06/88", "", "2024-03-04 1988-06-15")]
    [InlineData("04/03/24|25/03/24", "", "2024-03-04 2024-03-25")]
    [InlineData("3/4/24|3/25/24", "", "2024-03-04 2024-03-25")]
    [InlineData("24.03.04|88.06.15", "", "2024-03-04 1988-06-15")]
    [InlineData("04/03/24|25/04/2026", "", "2024-03-04 2026-04-25")]
    [InlineData("24.03.04.", "dates=ymd", "2024-03-04")]
    [InlineData("04/03/24", "dates=mdy", "2024-04-03")]
    [InlineData("04/03/24", "", "row 2, column x: '04/03/24' could be 2024-03-04 or 2024-04-03 or 2004-03-24,")]
    [InlineData("24.03.04|24.03.25", "", "row 2, column x: '24.03.04' could be 2004-03-24 or 2024-03-04,")]
    [InlineData("29/02/23", "dates=dmy", "row 2, column x: '29/02/23' is no date with the day first")]
    [InlineData("4 Mar 09:10:15", "", "row 2, column x: Expected a date")]
    public void A_year_of_two_digits_is_the_latest_that_has_come(string cells, string option, string expected) =>
        Assert.StartsWith(expected, Column(cells, Cells.Moment, option));

    [Fact]
    public void Ids_that_look_like_dates_do_not_settle_the_order_of_dates() =>
        Assert.Contains(
            "Set the option 'dates'",
            Rows("id,x\n01-25-03,04/03/24\nA7,05/03/24"u8.ToArray(), "", ["x"], (table, at) => $"{table.Date(at[0])}")
        );

    [Fact]
    public void Missing_value_codes_are_blank_in_every_kind_of_cell_but_an_id()
    {
        const string Codes = "missing=-99, UNK";

        Assert.Equal("    99", Column("-99|-99.0|−99|unk|99", Cells.Number, Codes));
        Assert.Equal(" True", Column("UNK|1", Cells.YesNo, Codes));
        Assert.Equal(" 2026-03-04", Column("-99|2026-03-04", Cells.Moment, Codes));
        Assert.Equal(" unknown", Column("UNK|unknown", Cells.Text, Codes));
        Assert.Equal("UNK -99", Column("UNK|-99", Cells.Id, Codes));
        Assert.EndsWith(
            "not 'UNK'. If it stands for no value, name it in the option 'missing'.",
            Column("UNK", Cells.Number)
        );
    }

    [Theory]
    [InlineData("71.5 64 -99", "-99")]
    [InlineData("40 150 -9 999 -9", "-9 999")]
    [InlineData("-12 30 -999", "-999")]
    [InlineData("18 45 99 999.9", "99 999.9")]
    [InlineData("60 90 -1", "-1")]
    [InlineData("-999 -999", "-999")]
    [InlineData("61 64 99", "")]
    [InlineData("35 66 99", "")]
    [InlineData("0 7 -1 -2", "")]
    [InlineData("-80 40 -99", "")]
    [InlineData("450 1200 999", "")]
    [InlineData("3 5 1000", "")]
    [InlineData("88", "")]
    public void A_customary_code_is_suspected_only_far_from_the_rest(string numbers, string expected)
    {
        var spread = new NumberSpread();
        foreach (var (row, number) in numbers.Split(' ').Index())
        {
            spread.Add(row, NumberText.Parse(number, '.').Value);
        }

        Assert.Equal(expected, string.Join(' ', spread.LikelyCodes().Select(code => code.Number)));
    }

    [Theory]
    [InlineData("Start Date,Response ID,When?\n" + ImportIds, "2024-03-04T10:08:00-07:00")]
    [InlineData("\nStart Date,Response ID,When?\n,,\n" + ImportIds, "2024-03-04T10:08:00-07:00")]
    [InlineData(ImportIds, "2024-03-04T10:08:00-07:00")]
    [InlineData("Start Date,Response ID,When?\n", "2024-03-04T10:08:00")]
    [InlineData("NA,R_0,2024-03-03\n", "2024-03-03 2024-03-04T10:08:00")]
    [InlineData("", "2024-03-04T10:08:00")]
    public void The_rows_that_Qualtrics_puts_below_its_header_are_no_data_and_give_the_zone(
        string below,
        string expected
    ) =>
        Assert.Equal(
            expected,
            Rows(
                Encoding.UTF8.GetBytes($"StartDate,ResponseId,x\n{below}2024-03-04 10:00:00,R_1,2024-03-04 10:08:00"),
                "",
                ["x"],
                (table, at) => $"{table.Moment(at[0])}"
            )
        );

    [Theory]
    [InlineData("3.0|3,0|+3|03|3e0|３|−2|1 234,5|1,234.5|1.234|0,125", "", "3 3 3 3 3 3 -2 1234.5 1234.5 1.234 0.125")]
    [InlineData("NA|.|n/a|#N/A|1", "", "    1")]
    [InlineData("1,234|2,5", "", "1.234 2.5")]
    [InlineData("1,234", "decimal=point", "1234")]
    [InlineData("1,234", "", "row 2, column x: '1,234' is 1234 or 1.234. Set the option 'decimal' to point or comma.")]
    [InlineData(
        "2.5",
        "decimal=comma",
        "row 2, column x: '2.5' does not have the decimal mark that the option 'decimal' names."
    )]
    [InlineData("1,2,3", "", "row 2, column x: Expected a number, not '1,2,3'.")]
    [InlineData("1 2", "", "row 2, column x: Expected a number, not '1 2'.")]
    public void Numbers_are_read_or_asked_about(string cells, string option, string expected) =>
        Assert.Equal(expected, Column(cells, Cells.Number, option));

    [Theory]
    [InlineData(
        "Yes|y|TRUE|1|1.0|예|no|N|false|0|아니오",
        "True True True True True True False False False False False"
    )]
    [InlineData("2", "row 2, column x: Expected yes or no, not '2'.")]
    public void Yes_and_no_have_many_spellings(string cells, string expected) =>
        Assert.Equal(expected, Column(cells, Cells.YesNo));

    [Theory]
    [InlineData("", "The file is empty.")]
    [InlineData("id,name\n1,a", "row 1: There is no column 'pain'. The header has 'id', 'name'.")]
    [InlineData("id,name,pain,Pain\n1,a,2,3", "row 1, column pain: Columns C and D both have this name.")]
    [InlineData("id,name,pain\n\n1,a,2,5", "row 3, column D: '5' lies past the header's last column.")]
    [InlineData("id,name,pain\n1,\"a,2\n2,b,3", "row 2: A quoted cell is not closed")]
    [InlineData("id,name,pain\n1,\"a,2\n2,\"b\",3", "row 2: A quoted cell is not closed")]
    [InlineData("id,name,pain\n1,a\u0007,2", "row 2, column name: The character U+0007 is not text.")]
    [InlineData("PK\u0003\u0004broken", "This is not an Excel workbook, or it is damaged.")]
    public void A_fault_names_its_place_and_cause(string text, string expected) =>
        Assert.StartsWith(expected, People(Encoding.UTF8.GetBytes(text)));

    [Fact]
    public void A_workbook_keeps_padded_ids_and_dates_and_its_sheet_is_found()
    {
        string[] rows =
        [
            Text("Title"),
            "",
            Text("id") + Text("name") + Text("pain"),
            Padded("7") + Date("46085") + Number("0.30000000000000004"),
            Text("008") + Time("46085.5") + Text("2,5"),
        ];
        var twice = Of(("A", rows), ("B", rows[..4]));

        Assert.Equal(
            "0007|2026-03-04|0.3 008|2026-03-04T12:00:00|2.5",
            People(Of(("Notes", [Text("id")]), ("Data", rows)))
        );
        Assert.Equal("Several sheets could hold the table: 'A', 'B'. Name one with the option 'sheet'.", People(twice));
        Assert.Equal("0007|2026-03-04|0.3", People(twice, "sheet=b"));
        Assert.Equal(
            "row 2, column pain: Expected a number, not '#DIV/0!'.",
            People(Of(("A", [rows[2], Text("1") + Text("a") + Error("#DIV/0!")])))
        );
    }

    [Theory]
    [InlineData(20, 9, 1 << 20, false, "larger than the limit of 20 bytes")]
    [InlineData(1 << 20, 2, 1 << 20, false, "limit of 2 rows")]
    [InlineData(1 << 20, 9, 5000, true, "unpacks to more than the limit of 5,000 bytes")]
    public void A_table_past_a_limit_is_refused_as_too_large(
        long bytes,
        int rows,
        long unpacked,
        bool workbook,
        string expected
    )
    {
        using var table = new TableReader(
            new MemoryStream(workbook ? Of(("A", [Text(new('x', 9000))])) : Encoding.UTF8.GetBytes(Clean)),
            new(),
            new(bytes, rows, unpacked),
            "id"
        );
        while (table.Read())
        {
            Assert.True(table.Row <= rows);
        }

        Assert.Equal(RefusalKind.TooLarge, table.Faults.ToRefusal().Kind);
        Assert.Contains(expected, table.Faults.ToRefusal().ToString());
    }

    [Fact]
    public void Text_is_guarded_and_numbers_are_not()
    {
        var output = new StringWriter();
        var csv = new CsvWriter(output);

        csv.Number(-1.5m);
        csv.TextOrNumber("-2");
        csv.TextOrNumber("-2+3");
        csv.Row("=1+1", "@a", "+82", "a;=b", "'tis");

        Assert.Equal("-1.5,-2,'-2+3,'=1+1,'@a,'+82,\"a;=b\",'tis\n", output.ToString());
    }

    [Fact]
    public void What_is_written_is_read_back_the_same() =>
        Gen.String[Gen.Char["=+-@'\",;|\t\n a1#é"], 0, 8]
            .Select(text => text.Trim())
            .Array[1, 80]
            .Sample(
                texts =>
                {
                    var output = new StringWriter();
                    var csv = new CsvWriter(output);
                    csv.Row("id", "x");
                    Array.ForEach(texts, text => csv.Row("1", text));

                    Assert.Equal(
                        string.Join(' ', texts),
                        Rows(Encoding.UTF8.GetBytes(output.ToString()), "", ["id", "x"], (table, at) =>
                            table.Text(at[1])
                        )
                    );
                },
                seed: "0000000000aa",
                iter: 300,
                threads: 1
            );
}
