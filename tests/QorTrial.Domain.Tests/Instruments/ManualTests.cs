using System.Text.RegularExpressions;
using QorTrial.Domain.Instruments;
using QorTrial.Domain.Protocols;
using QorTrial.Domain.Tests.Definitions;
using QorTrial.Testing;

namespace QorTrial.Domain.Tests.Instruments;

/// <summary>Runs the examples that the manual prints.</summary>
public partial class ManualTests
{
    [Fact]
    public void The_own_instrument_scores_as_its_page_says()
    {
        var page = Repository.Read("docs/own-instruments.md");
        var inProtocol = ProtocolReader.Read(YamlBlock().Match(page).Groups[1].Value).Valid().Instruments["phq9"];
        var alone = InstrumentReader.Read(inProtocol.Source).Valid();
        Assert.Equal(inProtocol.Digest, alone.Digest);

        var rows = WorkedRow().Matches(page);
        Assert.Equal(3, rows.Count);
        foreach (var cells in rows.Select(row => row.Groups))
        {
            var sheet = alone.Score(
                Sheets.Of(
                    string.Join(' ', cells[1].Value.Split(' ').Select((answer, index) => $"{index + 1}={answer}"))
                )
            );
            Assert.Equal(cells[2].Value, sheet.Text().Replace("_", "null"));
            Assert.Equal(
                cells[3].Value.Trim(),
                sheet.Scores["total"] is { } total ? alone.Scales[0].BandOf(total).Id : ""
            );
            Assert.Equal(cells[4].Value.Trim(), sheet.Notes.GetValueOrDefault("total", ""));
        }
    }

    [Fact]
    public void The_protocol_page_starts_with_a_valid_protocol() =>
        Assert.Equal(
            2,
            ProtocolReader
                .Read(YamlBlock().Match(Repository.Read("docs/protocols.md")).Groups[1].Value)
                .Valid()
                .Visits.Count
        );

    [GeneratedRegex("```yaml\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex YamlBlock();

    [GeneratedRegex(@"^\| `([\d_ ]{17})` \| (\S+) \|(.*)\|(.*)\|$", RegexOptions.Multiline)]
    private static partial Regex WorkedRow();
}
