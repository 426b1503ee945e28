using System.CommandLine;
using System.Text;
using QorTrial.Commands;
using QorTrial.Testing;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Commands;

public sealed class ProtocolCommandTests : IDisposable
{
    private readonly string _file = Path.GetTempFileName();

    public void Dispose() => File.Delete(_file);

    [Fact]
    public void A_valid_protocol_prints_its_schedule_and_licence_notices()
    {
        var (code, output, error) = Check(Repository.PathOf("docs/examples/qor40k.yaml"));
        Assert.Equal((0, ""), (code, error));
        Assert.Matches(
            @"day3-pm +surgery +day 3 +day 3, 12:00 +day 3, 20:00 +2 h after day3-am +minor +qor40, vas",
            output
        );
        Assert.Matches(@"month1 +surgery +month 1 +month 1 - 7 days, 00:00 +month 1 \+ 7 days, 24:00", output);
        Assert.Contains("Notice for sf36v2: Using the SF-36 version 2 needs a licence", output);
    }

    [Fact]
    public void Faults_of_a_file_saved_on_Windows_go_to_standard_error_by_line()
    {
        var text = Repository
            .Read("docs/examples/wellbeing.yaml")
            .Replace("title:", "titel:")
            .Replace("day: 7,", "day: x,");
        File.WriteAllText(_file, text.ReplaceLineEndings("\r\n"), Encoding.Unicode);
        var (code, output, error) = Check(_file);
        Assert.Equal((1, ""), (code, output));
        Assert.Equal(
            [
                $"{_file}:4: Unknown key 'titel'. The nearest known key is 'title'.",
                $"{_file}:20: 'day' must be a whole number from -36525 to 36525, not 'x'.",
            ],
            error.TrimEnd().Split(Environment.NewLine)
        );
    }

    [Fact]
    public void A_randomised_protocol_prints_its_arms_and_the_levels_that_a_list_needs()
    {
        File.WriteAllText(_file, RandomisedStudy.Protocol("method: list, strata: [site, { field: age, cuts: [65] }]"));

        var (code, output, _) = Check(_file);

        Assert.Equal(0, code);
        Assert.Matches(@"placebo +1 +yes +Placebo", output);
        Assert.Contains("Method: list. Blinding: double.", output);
        Assert.Contains("Stratified by age: <65, >=65", output);
    }

    [Fact]
    public void A_path_that_is_no_file_is_named()
    {
        Assert.Equal((1, "", $"{_file}.absent: There is no such file.{Environment.NewLine}"), Check($"{_file}.absent"));
        Assert.Contains("This is a folder", Check(Path.GetTempPath()).Error);
    }

    private static (int Code, string Output, string Error) Check(string path)
    {
        using StringWriter output = new(),
            error = new();
        var code = new RootCommand { ProtocolCommand.Create() }
            .Parse(["protocol", "check", path])
            .Invoke(new InvocationConfiguration { Output = output, Error = error });
        return (code, output.ToString(), error.ToString());
    }
}
