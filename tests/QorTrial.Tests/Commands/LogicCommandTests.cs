using System.Text.Json;
using Microsoft.VisualBasic.FileIO;
using QorTrial.Commands;
using QorTrial.Domain.Logic;
using QorTrial.Testing;

namespace QorTrial.Tests.Commands;

public class LogicCommandTests
{
    [Theory]
    [InlineData("22.1", "round([weight] / [height] ^ 2, 1)", "weight=52,3", "height=1.54")]
    [InlineData("1.5", "[x]", "x=1,50")]
    [InlineData("01", "[x]", "x=01")]
    [InlineData("a=b, c", "[x]", "x=a=b, c")]
    [InlineData("", "[x] + 1")]
    [InlineData("", "[x] + 1", "x=")]
    [InlineData("-4", "-2^2")]
    [InlineData("3", "--[x]", "x=3")]
    [InlineData("1", "-[x]=3", "x=-3")]
    [InlineData("1110", "concat([s(N)], [s(-1)], [s(1.5)], [s(2)])", "s___n=1", "s____1=1", "s___1_5=1")]
    [InlineData("10", "concat([sex(F)], [sex(M)])", "sex=F")]
    [InlineData("-2", "[weight] - [baseline][weight]", "weight=70", "[baseline][weight]=72")]
    [InlineData("1", "[event-name] = 'week1' and [seen] < 'today'", "event-name=week1", "seen=2020-01-31")]
    public async Task The_value_is_printed(string expected, params string[] arguments) =>
        Assert.Equal((0, expected + "\n", ""), await RunAsync(arguments));

    [Fact]
    public async Task A_bad_expression_exits_with_1_and_says_where() =>
        Assert.Equal(
            (1, "", "qortrial: The function 'rund' at character 5 is unknown. Did you mean 'round'?\n"),
            await RunAsync("1 + rund(2)")
        );

    [Theory]
    [InlineData("'EXPRESSION' missing")]
    [InlineData("Expected NAME=VALUE, not '+'", "1", "+", "2")]
    [InlineData("'x' is given twice", "[x]", "x=1", "x=2")]
    public async Task Wrong_usage_exits_with_2(string cause, params string[] arguments)
    {
        var (code, output, error) = await RunAsync(arguments);
        Assert.Equal((2, ""), (code, output));
        Assert.Contains(cause, error);
    }

    [Fact]
    public async Task Every_value_that_REDCap_stored_is_printed_digit_for_digit()
    {
        var cases = RowsOf(Repository.ReferenceData("logic/cases.csv")).ToList();
        Assert.Equal(531, cases.Count);
        foreach (var row in cases)
        {
            var values = JsonSerializer.Deserialize<Dictionary<string, string>>(row[2]);
            var (_, output, _) = await RunAsync([row[1], .. values.Select(value => $"{value.Key}={value.Value}")]);
            Assert.Equal((row[1], row[2], row[3] + "\n"), (row[1], row[2], output));
        }
    }

    [Fact]
    public void The_branching_and_calculations_of_real_dictionaries_are_read_unless_they_are_jQuery()
    {
        var texts = Directory
            .EnumerateFiles(
                Repository.ReferenceData("dictionaries"),
                "dictionary.csv",
                System.IO.SearchOption.AllDirectories
            )
            .SelectMany(RowsOf)
            .SelectMany(row => new[] { row[11], row[3] == "calc" ? row[5] : "" })
            .Where(text => text != "")
            .ToList();
        Assert.True(texts.Count > 1_000);
        Assert.All(texts, text => Assert.Equal(text.Contains("$("), Expression.Parse(text, out _) is null));
    }

    private static IEnumerable<string[]> RowsOf(string path)
    {
        using var csv = new TextFieldParser(path) { Delimiters = [","] };
        csv.ReadFields();
        while (csv.ReadFields() is { } row)
        {
            yield return row;
        }
    }

    private static async Task<(int Code, string Output, string Error)> RunAsync(params string[] arguments)
    {
        using var output = new StringWriter { NewLine = "\n" };
        using var error = new StringWriter { NewLine = "\n" };
        var code = await CommandLine.RunAsync(["logic", .. arguments], output, error);
        return (code, output.ToString(), error.ToString());
    }
}
