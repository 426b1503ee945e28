using System.Text.RegularExpressions;
using Microsoft.VisualBasic.FileIO;
using QorTrial.Domain.Instruments;
using QorTrial.Testing;
using FieldType = QorTrial.Domain.Protocols.FieldType;

namespace QorTrial.Tests.Imports;

/// <summary>
/// Drafts of public projects. The measure of a whole variable shares no code with the draft: it has another CSV reader,
/// and looks only at the dictionary and at the protocol as a server would read it.
/// </summary>
public sealed class RedcapSampleTests(ITestOutputHelper output) : IDisposable
{
    private readonly DraftFolder draft = new();

    public void Dispose() => draft.Dispose();

    [Theory]
    [InlineData("dictionaries/bridge2ai", 98)]
    [InlineData("dictionaries/hbn", 92)]
    [InlineData("dictionaries/isaric_ccpuk", 98)]
    [InlineData("dictionaries/prostate", 98)]
    [InlineData("dictionaries/radar_armt", 98)]
    [InlineData("redcap/dag", 98)]
    [InlineData("redcap/longitudinal", 98)]
    [InlineData("redcap/survey", 98)]
    public async Task Nearly_every_variable_is_whole_and_each_other_is_named(string project, int percent)
    {
        var path = Repository.ReferenceData($"{project}/dictionary.csv");
        var rows = RowsOf(path);

        await draft.RunAsync(0, path, "--forms");

        var forms = Assert.Single(draft.Protocols()).Instruments;
        var broken = rows.FindAll(row => !IsWhole(row, forms[row[1]].FindItem(row[0]), rows));
        var share = $"{rows.Count - broken.Count:N0} of {rows.Count:N0} variables";
        output.WriteLine($"{project}: {share}");
        Assert.True(
            100 * (rows.Count - broken.Count) >= percent * rows.Count,
            $"{share}: {string.Join(' ', broken.Select(row => row[0]))}"
        );
        Assert.All(broken, row => Assert.NotEmpty(draft.LossesOf(row[0])));
        Assert.Contains($"\n{share}", draft.Printed);
    }

    [Theory]
    [InlineData("--forms")]
    [InlineData("--language=en")]
    public async Task A_project_s_XML_alone_gives_the_same_draft_as_with_its_dictionary(string flag)
    {
        var xml = Repository.ReferenceData("redcap/longitudinal/project.xml");
        string[] names = ["protocol-arm-1.yaml", "protocol-arm-2.yaml", "not-carried-over.txt"];
        await draft.RunAsync(0, Repository.ReferenceData("redcap/longitudinal/dictionary.csv"), "--project", xml, flag);
        var expected = Array.ConvertAll(names, draft.Text);

        await draft.RunAsync(0, xml, flag);

        Assert.Equal(expected, Array.ConvertAll(names, draft.Text));
    }

    private static List<string[]> RowsOf(string path)
    {
        using var parser = new TextFieldParser(path) { Delimiters = [","] };
        List<string[]> rows = [];
        while (parser.ReadFields() is { } row)
        {
            rows.Add(row);
        }

        return rows[1..];
    }

    private static bool IsWhole(string[] row, Item item, List<string[]> rows)
    {
        var (type, choices, tags) = (row[3], row[5], row[17]);
        var codes = type is "radio" or "dropdown" or "checkbox"
            ? choices.Split('|').Select(option => option.Split(',')[0].Trim()).Where(code => code != "")
            : [];
        var tagged = Regex
            .Match(tags, @"@CALC(TEXT|DATE)(\((?>[^()]+|\((?<open>)|\)(?<-open>))*(?(open)(?!))\))")
            .Groups;
        var formula =
            type == "calc" ? choices
            : tagged[1].Value == "TEXT" ? tagged[2].Value[1..^1]
            : tagged[1].Value == "DATE" ? $"dateadd{tagged[2]}"
            : "";

        // A variable with no branching logic of its own is hidden with the one in whose label it is embedded.
        var branching =
            row[11] != ""
                ? row[11]
                : rows.Find(host => $"{host[4]}{host[5]}".Contains($"{{{row[0]}}}", StringComparison.Ordinal))?[11];
        static string Bare(string logic) => Regex.Replace(logic ?? "", @"\s", "");
        return item is not null
            && item.Type == TypeOf(type, row[7])
            && item.Options.Select(option => option.Code).SequenceEqual(codes)
            && Bare(item.ShowIf?.Text) == Bare(branching)
            && Bare(item.Formula?.Text) == Bare(formula)
            && item.IsRequired == (row[12] == "y" && type != "descriptive")
            && item.IsHidden == Regex.IsMatch(tags, @"@HIDDEN(\s|$)")
            && item.IsIdentifying == (row[10] == "y");
    }

    /// <summary>Null for a file, which no item can hold.</summary>
    private static FieldType? TypeOf(string type, string validation) =>
        (type, validation.Split('_')[0]) switch
        {
            ("radio" or "dropdown", _) => FieldType.Choice,
            ("checkbox", _) => FieldType.Choices,
            ("yesno" or "truefalse", _) => FieldType.Boolean,
            ("descriptive", _) => FieldType.Display,
            ("notes", _) => FieldType.Note,
            ("slider", _) or ("text", "integer") => FieldType.Integer,
            ("calc", _) or ("text", "number") => FieldType.Number,
            ("text", "date") => FieldType.Date,
            ("text", "datetime") => FieldType.DateTime,
            ("text", "time") => FieldType.Time,
            ("text" or "sql", _) => FieldType.Text,
            _ => null,
        };
}
