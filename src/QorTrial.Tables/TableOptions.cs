using System.Globalization;
using System.Text;
using NodaTime;
using QorTrial.Domain;
using QorTrial.Domain.Studies;
using QorTrial.Tables;

namespace QorTrial.Application.Tables;

public enum DateOrder
{
    DayFirst,
    MonthFirst,

    /// <summary>This matters only for a year of two digits, as in 26.03.04.</summary>
    YearFirst,
}

/// <summary>What a cell is taken for when it is both an option's code and another option's label.</summary>
internal enum ValueKind
{
    Codes,
    Labels,
}

/// <summary>
/// What a user may say about a table where the file itself does not tell. Null leaves it to the reader.
/// </summary>
public sealed record TableOptions
{
    /// <summary>Each is <c>--name</c> on a command and <c>?name=</c> on a route.</summary>
    public static readonly IReadOnlyList<(string Name, string Value, string Description)> Described =
    [
        (
            "encoding",
            "NAME",
            "The encoding of a text file with no byte-order mark, such as utf-8, windows-1252 or cp949."
        ),
        ("dates", "dmy|mdy|ymd", "Whether 03/04/26 has the day, the month or the year first."),
        ("decimal", "point|comma", "The decimal mark."),
        ("sheet", "NAME", "The sheet of a workbook."),
        ("header", "ROW", "The row that names the columns, counted from 1."),
    ];

    /// <summary>Those that a table of participants' data takes: the above, and how its values are coded.</summary>
    internal static readonly IReadOnlyList<(string Name, string Value, string Description)> DescribedForData =
    [
        ("missing", "CODE,…", "What the file has in place of a value that it lacks, such as -99,UNK."),
        ("values", "labels|codes", "Whether a number in a cell is an option's label or its code."),
        .. Described,
    ];

    private const int MostMissingCodes = 100;

    public Encoding? Encoding { get; init; }

    public DateOrder? Dates { get; init; }

    public char? DecimalMark { get; init; }

    public string? Sheet { get; init; }

    public int? HeaderRow { get; init; }

    internal MissingCodes Missing { get; init; } = MissingCodes.None;

    internal ValueKind? Values { get; init; }

    /// <summary>
    /// Reads UTF-8 that has <see cref="StrayBytes"/>. This is for files of labels, which people patch in several
    /// editors. In participants' data a wrong letter would be stored, so such a file is refused.
    /// </summary>
    internal bool MendsStrayBytes { get; init; }

    /// <summary>
    /// Faults quote no cell. This is for faults that are stored, of a file that may hold identifying values: a slip
    /// can put one into any column, or into the header.
    /// </summary>
    internal bool QuotesNoCell { get; init; }

    /// <summary>Settles the century of a year of two digits.</summary>
    internal int ThisYear { get; init; } = YearAt(SystemClock.Instance.GetCurrentInstant());

    /// <summary>By which the times of a column that has a zone of its own are read.</summary>
    internal ZoneRules ZoneRules { get; init; } = ZoneRules.BuiltIn;

    /// <param name="valueOf">Gives what the user typed for each name in <see cref="Described"/>, or null.</param>
    public static Outcome<TableOptions> Parse(Func<string, string?> valueOf) =>
        ParseForData(name => Described.Any(option => option.Name == name) ? valueOf(name) : null);

    /// <summary>The year has come as soon as it has begun anywhere.</summary>
    internal static int YearAt(Instant now) => now.WithOffset(Offset.FromHours(14)).Year;

    /// <param name="valueOf">The same for each name in <see cref="DescribedForData"/>.</param>
    internal static Outcome<TableOptions> ParseForData(Func<string, string?> valueOf)
    {
        List<Fault> faults = [];
        T? Read<T>(string name, string expected, Func<string, T?> parse)
        {
            var given = valueOf(name);
            var value = given is null ? default : parse(given.Trim().ToLowerInvariant());
            if (given is not null && value is null)
            {
                faults.Add(new(name, $"Expected {expected}, not {Quote.Of(given)}."));
            }

            return value;
        }

        var options = new TableOptions
        {
            Encoding = Read("encoding", "an encoding such as utf-8, windows-1252 or cp949", TextEncodings.Find),
            Dates = Read<DateOrder?>("dates", "dmy, mdy or ymd", text => text switch
                {
                    "dmy" => DateOrder.DayFirst,
                    "mdy" => DateOrder.MonthFirst,
                    "ymd" => DateOrder.YearFirst,
                    _ => null,
                }),
            DecimalMark = Read<char?>("decimal", "point or comma", text => text switch
                {
                    "point" or "." => '.',
                    "comma" or "," => ',',
                    _ => null,
                }),
            HeaderRow = Read<int?>("header", "a row number from 1", text =>
                int.TryParse(text, CultureInfo.InvariantCulture, out var row) && row > 0 ? row : null
            ),
            Sheet = valueOf("sheet"),
            Missing = Read<MissingCodes>("missing", $"at most {MostMissingCodes} codes with commas between", text =>
                text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
                    is { Length: <= MostMissingCodes } codes
                    ? new(codes)
                    : null
            ) ?? MissingCodes.None,
            Values = Read<ValueKind?>("values", "labels or codes", text => text switch
                {
                    "labels" => ValueKind.Labels,
                    "codes" => ValueKind.Codes,
                    _ => null,
                }),
        };
        return faults.Count > 0 ? Refusal.Invalid(faults) : options;
    }
}
