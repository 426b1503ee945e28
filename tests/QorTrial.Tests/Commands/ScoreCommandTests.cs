using System.Globalization;
using System.Text.RegularExpressions;
using QorTrial.Commands;
using QorTrial.Testing;

namespace QorTrial.Tests.Commands;

public sealed class ScoreCommandTests : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("qortrial-score-");

    public void Dispose() => folder.Delete(recursive: true);

    [Theory]
    [InlineData("sf36v1", 10)]
    [InlineData("cesd", 1, "--set", "missing=sum")]
    public async Task The_HELP_trial_scores_as_its_authors_scored_it(
        string instrument,
        int scales,
        params string[] options
    )
    {
        var (code, output, error) = await Run([
            instrument,
            Repository.ReferenceData($"help/{instrument}.csv"),
            .. options,
        ]);
        var rows = output.TrimEnd().Split('\n').Skip(1).Select(line => line.Split(',')).ToList();

        Assert.Equal((0, "", 724), (code, error, rows.Count));
        static double Of(string cell) =>
            cell.Length == 0 ? double.NaN : double.Parse(cell, CultureInfo.InvariantCulture);
        Assert.All(rows.SelectMany(row => row[2..^scales].Zip(row[^scales..])), cell =>
            Assert.Equal(Of(cell.First), Of(cell.Second), 1e-10)
        );
    }

    [Theory]
    [InlineData("q{0}")]
    [InlineData("Q{0:00}")]
    [InlineData("qor40_{0}")]
    [InlineData("QoR-40 item {0}")]
    [InlineData("qor40{0:00}")]
    [InlineData("qor_{0}")]
    public async Task Columns_are_matched_leniently_and_a_total_named_like_an_item_is_left_alone(string pattern)
    {
        var table =
            $"id,{Each(40, item => string.Format(CultureInfo.InvariantCulture, pattern, 41 - item))},QoR40 \n007,{Each(40, item => item == 1 ? 1 : 5)},196";

        var (code, output, error) = await Run(
            "qor40",
            Save(pattern == "qor_{0}" ? table.Replace("QoR40 ", "sum") : table)
        );

        Assert.Equal((0, "", "007,196,196,60,45,25,35,31"), (code, error, output.Split('\n')[1]));
    }

    [Fact]
    public async Task Many_rows_keep_their_order_and_a_bad_last_row_prints_none()
    {
        var table = "id,q1\n" + string.Concat(Enumerable.Range(0, 5000).Select(row => $"{row},{row % 100}\n"));

        var (code, output, error) = await Run("vas", Save(table + "a,101\nb,lots\n"));

        Assert.Equal((0, table.Replace("q1", "pain"), ""), await Run("vas", Save(table)));
        Assert.Equal((1, ""), (code, output));
        Assert.Matches(
            "row 5002, column q1: q1 takes a number from 0 to 100, not 101.*\n.*row 5003, column q1: Expected a number, not 'lots'",
            error
        );
    }

    [Theory]
    [InlineData("4", "code the options 1–4.*'shift: -1'")]
    [InlineData("-9", @"'blank: \[-9\]'")]
    [InlineData("1.5", "imputed")]
    [InlineData("Rarely", "wording")]
    public async Task A_bad_code_names_its_likely_cause(string cell, string cause) =>
        Assert.Matches(
            $"row 2, column cesd07: .*{cause}",
            (
                await Run(
                    "cesd",
                    Save($"{Each(20, item => $"cesd{item:00}")}\n{Each(20, item => item == 7 ? cell : "1")}")
                )
            ).Error
        );

    [Fact]
    public async Task The_manuals_map_renames_shifts_reverses_and_blanks()
    {
        var map = Regex
            .Match(Repository.Read("docs/scoring-files.md"), "```yaml\n(.*?)```", RegexOptions.Singleline)
            .Groups[1]
            .Value;
        var table = $"bothered,{Each(18, item => $"dep{item + 1}")}\n4,{Each(18, item => item == 1 ? 9 : 2)}";

        // q1 is 3, q2 and q20 are blank, and the other 17 count 1 each: the reversed ones are turned back before they
        // are scored.
        Assert.Equal(
            (0, "total\n20\n", ""),
            await Run("cesd", Save(table), "--map", Save(map), "--set", "missing=sum")
        );
    }

    [Fact]
    public async Task A_misprinted_item_is_warned_of_until_the_map_turns_it_round()
    {
        var random = new Random(1);
        var rows = Enumerable
            .Range(0, 80)
            .Select(row =>
                Each(40, item =>
                    Math.Clamp(1 + (row % 5) + random.Next(-1, 2), 1, 5) is var code && item == 22 ? 6 - code : code
                )
            );
        var file = Save($"{Each(40, item => $"q{item}")}\n{string.Join('\n', rows)}");

        Assert.Matches(
            @"^warning: q22 runs against the rest of the scale 'comfort' \(r = -0\.\d\d in 80 forms\).*\n$",
            (await Run("qor40", file)).Error
        );
        Assert.Equal("", (await Run("qor40", file, "--map", Save("reverse: q22"))).Error);
    }

    [Fact]
    public async Task An_own_instrument_is_scored_from_labels_and_explains_itself()
    {
        var own = Save(
            """
            id: mood
            title: Mood
            blanks: { allow: 1, then: prorate }
            items:
              - { id: q1, label: Sad, codes: 0..1 }
              - { id: q2, label: Glad, codes: 0..1, values: [1, 0] }
            scales:
              - { id: total, label: Total, better: lower, sum: [q1, q2] }
            """
        );
        string[] arguments =
        [
            own,
            Save("total,mood1,mood2\n=9,NA,not  at all."),
            "--wording",
            Save("item,code,text\nq1,,Sad?\nq1,0,Not at all\nq1,1,Much\nq2,,Glad?\nq2,1,Much\nq2,0,Not at all"),
        ];

        var explained = (await Run([.. arguments, "--explain"])).Output;

        Assert.Equal("total_input,total\n'=9,2\n", (await Run(arguments)).Output);
        Assert.EndsWith(
            """
              q1  Sad   blank
              q2  Glad  code 0, value 1
              total = 2
                Items: q1 q2. Blank: q1
                Sum of 1 of 2 values: 1, prorated to the whole scale. Blanks allowed: 1. Computed with 1 of 2 items blank, prorated from the others.

            """,
            explained
        );
    }

    [Theory]
    [InlineData(1, "neither a definition file nor a built-in", "phq9", "q1\n1")]
    [InlineData(1, "There is no column for q3, q4", "qor15", "q1,q2\n1,1")]
    [InlineData(1, "could both be q1", "vas", "q1,Q01\n1,1")]
    [InlineData(2, "--set: 'missing' must be one of prorate, sum", "cesd", "q1\n1", "--set", "missing=mean")]
    [InlineData(2, "--dates: Expected dmy, mdy or ymd", "vas", "q1\n1", "--dates", "us")]
    [InlineData(0, "Is this the right instrument?", "vas", "q1,q2\n1,1")]
    public async Task A_mistake_is_named(
        int expected,
        string message,
        string instrument,
        string table,
        params string[] options
    )
    {
        var (code, _, error) = await Run([instrument, Save(table), .. options]);

        Assert.Equal(expected, code);
        Assert.Contains(message, error);
    }

    [Fact]
    public async Task A_broken_map_is_refused_with_its_line() =>
        Assert.Contains(
            ":2: An entry of 'reverse' must be an item of vas",
            (await Run("vas", Save("q1\n1"), "--map", Save("shift: 1\nreverse: [q2]"))).Error
        );

    [Fact]
    public async Task A_row_of_a_matrix_is_not_the_item_with_the_same_digits()
    {
        var file = Save(
            $"{Each(10, item => $"Q{item}")},{Each(15, item => $"Q1_{item}")}\n{Each(10, _ => 1)},{Each(15, _ => 2)}"
        );

        var (code, _, error) = await Run("qor15", file);
        var mapped = await Run("qor15", file, "--map", Save("prefix: Q1_"));

        Assert.Equal(1, code);
        Assert.Contains("There is no column for q11, q12, q13, q14, q15.", error);
        Assert.Contains("the map is \"prefix: Q1_\"", error);
        Assert.EndsWith("\n1,1,1,1,1,1,1,1,1,1,30\n", mapped.Output);
    }

    [Fact]
    public async Task Missing_value_codes_are_blanks_and_an_undeclared_one_is_warned_of()
    {
        var file = Save("id,q1\nUNK,10\nB,99\nC,20");

        var (undeclared, declared) = (await Run("vas", file), await Run("vas", file, "--missing=99,UNK", "--excel"));

        Assert.Equal("id,pain\nUNK,10\nB,99\nC,20\n", undeclared.Output);
        Assert.Contains("warning: The column 'q1' has 99, in row 3.", undeclared.Error);
        Assert.Equal(("\uFEFFid,pain\nUNK,10\nB,\nC,20\n", ""), (declared.Output, declared.Error));
    }

    [Theory]
    [InlineData(
        "1,2",
        "",
        "3",
        "warning: In row 2, column q1, '1' was read as a code, which gives 1. By its label it would be 0. Codes and labels differ in q1. "
    )]
    [InlineData("1,2", "--values=codes", "3", "")]
    [InlineData("1.0,2", "--values=labels", "2", "")]
    [InlineData("3,none", "--values=labels", "2", "")]
    [InlineData(
        "3,2",
        "",
        "",
        "By its label it would be 2. If the file has labels, set the option 'values' to labels."
    )]
    [InlineData("0,2", "--values=labels", "", "'0' is no label of q1.")]
    public async Task Labels_that_are_numbers_are_codes_unless_the_user_says_otherwise(
        string row,
        string option,
        string total,
        string message
    )
    {
        var instrument = Save(
            "id: two\ntitle: Two\nitems: [{id: q1, codes: 0..2}, {id: q2, codes: 0..2}]\nscales: [{id: total, better: lower, sum: [q1, q2]}]"
        );
        var wording = Save("item,code,text\nq1,,One?\nq1,0,1\nq1,1,2\nq1,2,3\nq2,,Two?\nq2,0,None\nq2,1,1\nq2,2,2");

        var (_, output, error) = await Run([
            instrument,
            Save($"q1,q2\n{row}"),
            "--wording",
            wording,
            .. option.Split(' ', StringSplitOptions.RemoveEmptyEntries),
        ]);

        Assert.Equal(total.Length == 0 ? "" : $"total\n{total}\n", output);
        Assert.Equal(message.Length == 0, error.Length == 0);
        Assert.Contains(message, error);
    }

    private static string Each(int items, Func<int, object> cell) =>
        string.Join(',', Enumerable.Range(1, items).Select(cell));

    private static async Task<(int Code, string Output, string Error)> Run(params string[] arguments)
    {
        var (output, error) = (new StringWriter { NewLine = "\n" }, new StringWriter { NewLine = "\n" });
        return (
            await CommandLine.RunAsync(["score", .. arguments], output, error),
            output.ToString(),
            error.ToString()
        );
    }

    private string Save(string text)
    {
        var path = Path.Combine(folder.FullName, Path.GetRandomFileName());
        File.WriteAllText(path, text);
        return path;
    }
}
