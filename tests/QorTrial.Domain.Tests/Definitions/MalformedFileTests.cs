using System.Text.RegularExpressions;
using QorTrial.Domain.Definitions;
using QorTrial.Domain.Instruments;
using QorTrial.Domain.Protocols;
using QorTrial.Domain.Tests.Instruments;
using QorTrial.Testing;

namespace QorTrial.Domain.Tests.Definitions;

public partial class MalformedFileTests
{
    private static readonly string[] Fragments =
    [
        "",
        " ",
        "\n",
        "\t",
        "\r",
        ":",
        ": ",
        "- ",
        ",",
        "[",
        "]",
        "{",
        "}",
        "[]",
        "{}",
        "\"",
        "'",
        "#",
        "&a ",
        "*a",
        "! ",
        "!!str ",
        "? ",
        "|",
        ">",
        "%",
        "---\n",
        "...\n",
        "<<: ",
        "~",
        "\\",
        "\"\\U00110000\"",
        "\"\\ud800\"",
        "\0",
        "\uD800",
        "\u2028",
        "é",
        "0",
        "1",
        "-1",
        "0.0000000001",
        "1000",
        "1000000",
        "-1000000",
        "1e28",
        "99999999999999999999999999999999",
        "..",
        "q1",
        "q1..q2",
        "n/a",
        "blank",
        "sum",
        "mean",
        "100%",
        "visit:preop",
        "total",
    ];

    [Theory]
    [InlineData("", 1, "empty")]
    [InlineData("# only a comment\n---\n", 1, "empty")]
    [InlineData("just words", 1, "The file must be a mapping")]
    [InlineData("id: a\n---\nid: b", 3, "second document")]
    [InlineData("id: a\ntitle: a: b", 2, "not valid YAML")]
    [InlineData("id: a\ntitle: 'open\nsites: []", 2, "not valid YAML")]
    [InlineData("id: a\nsites: [a, b\nvisits: []", 2, "not valid YAML")]
    [InlineData("id: a\nsites:\n\t- b", 3, "not tabs")]
    [InlineData("id: a\r\nsites:\r\n  - id: b\r\n  \tname: c", 4, "not tabs")]
    [InlineData("```yaml\nid: a\n```", 1, "Markdown")]
    [InlineData("id:\u00A0a\ntitle: b\nsites: []", 1, "no-break space")]
    [InlineData("id: a\ntitle:\u00A0b\nsites: []", 2, "no-break space")]
    [InlineData("id: a\ntitle: \"a\\0b\"", 2, "NUL")]
    [InlineData("{\n\"title\": \"a\\u0000b\"}", 2, "NUL")]
    [InlineData("id: a\ntitle: \"\\e[31m\"", 2, "U+001B")]
    [InlineData("id: a\ntitle: \"\\ud800\"", 2, "not valid YAML")]
    [InlineData("id: a\ntitle: \"\\udc00 \"", 2, "not valid YAML")]
    [InlineData("id: a\nsites: &loop [*loop]", 2, "no complete anchor")]
    [InlineData("id: a\n[a]: b", 2, "A key must be a text")]
    [InlineData("id: a\n<<: b", 2, "merges only mappings")]
    public void Text_that_is_no_single_document_is_refused_with_its_line(string text, int line, string message) =>
        Broken.AssertFault(ProtocolReader.Read(text), line, message);

    [Fact]
    public void Half_a_surrogate_pair_is_refused() =>
        Broken.AssertFault(ProtocolReader.Read("id: a\ntitle: \uD800"), 2, "U+D800");

    [Theory]
    [InlineData("[", "deep")]
    [InlineData("{a: ", "deep")]
    [InlineData("- ", "deep")]
    [InlineData("? ", "deep")]
    [InlineData("가나다라마바사아자차카타", "8 MB")]
    public void Endless_repetition_meets_a_limit(string unit, string message) =>
        Broken.AssertFault(ProtocolReader.Read(string.Concat(Enumerable.Repeat(unit, 250_000))), 1, message);

    [Theory]
    [InlineData(9, "too many values")]
    [InlineData(1, "deep")]
    public void Aliases_count_as_all_that_they_stand_for(int width, string message)
    {
        var levels = Enumerable
            .Range(1, 30)
            .Select(level => $"a{level}: &a{level} [{string.Join(", ", Enumerable.Repeat($"*a{level - 1}", width))}]");
        Assert.Contains(
            message,
            Assert.Single(ProtocolReader.Read("a0: &a0 x\n" + string.Join('\n', levels)).Faults).Message
        );
    }

    [Fact]
    public void A_flood_of_faults_is_counted_but_not_listed()
    {
        var faults = ProtocolReader
            .Read(string.Join('\n', Enumerable.Range(0, 5000).Select(number => $"key{number}: 1")))
            .Faults;
        Assert.Equal(201, faults.Count);
        Assert.Contains("200 of 5,004", faults[^1].Message);
    }

    [Fact]
    public void A_mutated_protocol_gives_a_protocol_or_faults() =>
        AssertSurvivesMutation(
            Repository.Read("docs/examples/qor40k.yaml"),
            text => ProtocolReader.Read(text),
            protocol =>
                Assert.All(protocol.Visits.SelectMany(visit => visit.Instruments), id =>
                    Assert.Equal(id, protocol.Instruments[id].Id)
                )
        );

    [Fact]
    public void A_mutated_definition_gives_faults_or_an_instrument_that_scores_in_range() =>
        AssertSurvivesMutation(OwnInstrumentTests.Definition, InstrumentReader.Read, instrument =>
            Sheets.AssertScoresInRange(instrument, forms: 20)
        );

    private static void AssertSurvivesMutation<T>(string original, Func<string, Parsed<T>> read, Action<T> use)
        where T : class
    {
        var random = new Random(20260302);
        var words = Word().Matches(original);
        var (accepted, refused) = (0, 0);
        for (var round = 0; round < 1000; round++)
        {
            var text = original;
            var targets = Enumerable
                .Range(0, random.Next(1, 3))
                .Select(_ => words[random.Next(words.Count)])
                .Distinct();
            foreach (var word in targets.OrderByDescending(word => word.Index))
            {
                var fragment =
                    random.Next(3) == 0
                        ? words[random.Next(words.Count)].Value
                        : Fragments[random.Next(Fragments.Length)];
                text = text.Remove(word.Index, random.Next(4) == 0 ? 0 : word.Length).Insert(word.Index, fragment);
            }

            var parsed = read(text);
            Assert.Equal(parsed.Value is null, parsed.Faults.Count > 0);
            Assert.All(parsed.Faults, fault => Assert.InRange(fault.Line, 1, original.Count('\n') + 6));
            if (parsed.Value is null)
            {
                refused++;
            }
            else
            {
                accepted++;
                use(parsed.Value);
            }
        }

        Assert.True(accepted > 10 && refused > 20, $"{accepted} accepted, {refused} refused");
    }

    [GeneratedRegex(@"[\w./%]+|[^\w ]")]
    private static partial Regex Word();
}
