using System.Globalization;
using System.Text;
using QorTrial.Domain;
using QorTrial.Tables;

namespace QorTrial.Application.Tables;

public enum DateOrder
{
    DayFirst,
    MonthFirst,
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
        ("dates", "dmy|mdy", "Whether 03/04/2026 has the day or the month first."),
        ("decimal", "point|comma", "The decimal mark."),
        ("sheet", "NAME", "The sheet of a workbook."),
        ("header", "ROW", "The row that names the columns, counted from 1."),
    ];

    public Encoding? Encoding { get; init; }

    public DateOrder? Dates { get; init; }

    public char? DecimalMark { get; init; }

    public string? Sheet { get; init; }

    public int? HeaderRow { get; init; }

    /// <param name="valueOf">Gives what the user typed for each name in <see cref="Described"/>, or null.</param>
    public static Outcome<TableOptions> Parse(Func<string, string?> valueOf)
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
            Dates = Read<DateOrder?>("dates", "dmy or mdy", text => text switch
                {
                    "dmy" => DateOrder.DayFirst,
                    "mdy" => DateOrder.MonthFirst,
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
        };
        return faults.Count > 0 ? Refusal.Invalid(faults) : options;
    }
}
