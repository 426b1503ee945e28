using System.Buffers.Binary;
using System.Text;
using QorTrial.Application.Tables;
using QorTrial.Tables;
using static QorTrial.Tests.Tables.Reading;

namespace QorTrial.Tests.Tables;

public sealed class StatisticalFileTests
{
    public static TheoryData<string> Files =>
        [
            "cells-none.sav",
            "cells-byte.sav",
            "cells.zsav",
            "cells-8.dta",
            "cells-12.dta",
            "cells-13.dta",
            "cells-14.dta",
            "cells-15.dta",
        ];

    [Theory]
    [MemberData(nameof(Files))]
    public void Every_kind_of_cell_is_read_as_haven_wrote_it(string name)
    {
        var file = Saved(name);
        var note = name is "cells-8.dta" or "cells-12.dta"
            ? "long"
            : string.Concat(Enumerable.Repeat("0123456789", 210)) + "end";

        Assert.Equal("007|José|3 A02|김민수| A03||1000", People(file));
        Assert.Equal("71.3  -0.125", Column(file, "weight_at_screening", Cells.Number));
        Assert.Equal("2024-03-04 1959-12-31 ", Column(file, "seen", Cells.Moment));
        Assert.Equal("2024-03-04T21:30:15 2024-03-05T00:00:00 ", Column(file, "at", Cells.Moment));
        Assert.Equal($"{note} short ", Column(file, "note", Cells.Text));
        Assert.Equal("1 2 ", Column(file, "site", Cells.Number));
        Assert.Equal("Rome Seoul ", Column(file, "site", Cells.Text));
        Assert.Equal("A  B", Column(file, "ward", Cells.Text));
    }

    [Fact]
    public void The_old_Stata_format_that_base_R_writes_is_read() =>
        Assert.Equal(
            "007 Rome 3 23439 A02 Seoul  -1",
            Rows(Saved("cells-7.dta"), "", ["id", "site", "pain", "seen"], (table, at) =>
                $"{table.Id(at[0])} {table.Text(at[1])} {table.Number(at[2])} {table.Number(at[3])}"
            )
        );

    [Fact]
    public void A_number_that_the_file_does_not_mark_as_a_date_is_no_date() =>
        Assert.StartsWith(
            "row 2, column seen: The file does not mark '23439' as a date.",
            Column(Saved("cells-7.dta"), "seen", Cells.Moment)
        );

    [Theory]
    [InlineData("byte", 251, "%8.0g", "64|65|7F|81", "100 -127")]
    [InlineData("int", 252, "%03.0f", "0007|7FE5", "007")]
    [InlineData("long", 253, "%-td", "00005B8F|7FFFFFE5", "2024-03-04")]
    [InlineData("float", 254, "%9.0g", "428E999A|7F000800", "71.3")]
    [InlineData("double, with 27 leap seconds", 255, "%tC", "427D785102FF8000", "2024-03-04T09:00:00")]
    public void Stata_numbers_of_every_type_are_read_with_the_high_byte_first(
        string type,
        byte code,
        string format,
        string cases,
        string expected
    )
    {
        var file = OldStata(code, format, [.. cases.Split('|').Select(Convert.FromHexString)]);

        Assert.Equal((type, expected), (type, Column(file, "x", Cells.Text)));
    }

    [Theory]
    [InlineData("cp949", "김민수", "")]
    [InlineData("cp1252", "Müller", "")]
    [InlineData("cp1251", "Иванов", "encoding=cp1251")]
    public void The_encoding_of_an_old_file_is_found_or_asked_for(string encoding, string name, string option)
    {
        var file = OldStata(6, "%6s", TextEncodings.Find(encoding).GetBytes(name));

        Assert.Equal(name, Column(file, "x", Cells.Text, option));
        Assert.Equal(option.Length > 0, Column(file, "x", Cells.Text).Contains("Set the option 'encoding'"));
    }

    [Fact]
    public void An_SPSS_file_with_the_high_byte_first_and_no_count_of_cases_is_read()
    {
        static byte[] Numbers(params int[] numbers) =>
            [.. numbers.SelectMany(number => BitConverter.GetBytes(BinaryPrimitives.ReverseEndianness(number)))];
        static byte[] Real(double number) => [.. BitConverter.GetBytes(number).Reverse()];
        byte[] file =
        [
            .. "$FL2"u8,
            .. new byte[60],
            .. Numbers(2, 1, 1, 0, -1),
            .. Real(100),
            .. new byte[84],
            // One variable with the format N3 and the missing value 9.
            .. Numbers(2, 0, 0, 1, 0x100300, 0x100300),
            .. "X       "u8,
            .. Real(9),
            .. Numbers(999, 0),
            // 7, 9, a number that follows the codes, the system-missing value, and the end.
            107,
            109,
            253,
            255,
            252,
            0,
            0,
            0,
            .. Real(1234),
        ];

        Assert.Equal("007 1234", Column(file, "x", Cells.Text));
    }

    [Theory]
    [MemberData(nameof(Files))]
    public void A_file_that_is_cut_off_in_its_cases_or_before_is_refused(string name)
    {
        var file = Saved(name);

        // The end of a file may be padding, or in an old Stata file its optional labels.
        Assert.All(Enumerable.Range(1, 40).Select(part => (file.Length - 200) * part / 40), length =>
            Assert.Contains("damaged or cut off", Assert.Single(Whole(file[..length]).Faults.Listed).Cause)
        );
    }

    [Theory]
    [MemberData(nameof(Files))]
    [InlineData("cells-7.dta")]
    [InlineData("people.sav")]
    public void No_damage_makes_a_reader_throw_or_take_the_memory_that_the_file_claims(string name)
    {
        int[] claims = [0, -1, 1, 255, 32_767, 65_535, 1 << 24, int.MaxValue, int.MinValue];
        var (random, sound, refused) = (new Random(13), Saved(name), 0);
        for (var round = 0; round < 1500; round++)
        {
            var file = sound.ToArray();
            for (var changes = random.Next(1, 4); changes > 0; changes--)
            {
                // Most of the sizes are near a file's two ends.
                var near = random.Next(random.Next(2) == 0 ? 400 : file.Length - 4);
                var place = file.AsSpan(random.Next(3) == 0 ? file.Length - 4 - near : near, 4);
                BinaryPrimitives.WriteInt32LittleEndian(
                    place,
                    random.Next(2) == 0 ? random.Next() : claims[random.Next(claims.Length)]
                );
            }

            var (faults, allocated) = Whole(file);
            refused += faults.Count > 0 ? 1 : 0;
            Assert.True(allocated < 4 << 20, $"Round {round} allocated {allocated} bytes.");
        }

        Assert.InRange(refused, 100, 1499);
    }

    /// <summary>Format 114 with the high byte first, and one variable, x.</summary>
    private static byte[] OldStata(byte type, string format, params byte[][] cases)
    {
        static byte[] Padded(string text, int length) => Encoding.ASCII.GetBytes(text.PadRight(length, '\0'));
        return
        [
            114,
            1,
            1,
            0,
            0,
            1,
            0,
            0,
            0,
            (byte)cases.Length,
            .. new byte[81 + 18],
            type,
            .. Padded("x", 33),
            .. new byte[4],
            .. Padded(format, 49),
            .. new byte[33 + 81 + 5],
            .. cases.SelectMany(bytes => bytes),
        ];
    }
}
