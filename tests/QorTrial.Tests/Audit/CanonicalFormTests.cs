using System.Text;
using System.Text.Json;
using QorTrial.Application.Audit;
using QorTrial.Store.Events;
using QorTrial.Store.Json;
using QorTrial.Testing;

namespace QorTrial.Tests.Audit;

public sealed class CanonicalFormTests
{
    private static readonly AuditEntry Example = new(
        7,
        "study/qor40k/participant/1",
        1,
        "participant_withdrawn",
        "system",
        "2026-03-20T01:02:03.000450Z",
        JsonElement.Parse(
            """{"date": "2026-03-20", "reason": "lost", "final": false, "keepsFollowUp": false, "note": "No answer"}"""
        ),
        "",
        new Dictionary<string, string> { ["/note"] = "000102030405060708090a0b0c0d0e0f" }
    );

    [Theory]
    [InlineData("""{ "b": [1, null, true], "a": {}, "B": [] }""", """{"B":[],"a":{},"b":[1,null,true]}""")]
    [InlineData("[3.0, 12.50, 100, -0, -0.0, 0.10, 1e2, 1.5E-3]", "[3,12.5,100,0,0,0.1,100,0.0015]")]
    [InlineData(
        "[33.333333333333333, 33.333333333333336, 123456789012345678901.0]",
        "[33.333333333333336,33.333333333333336,123456789012345678901]"
    )]
    [InlineData("[1e-07, -0.000000100000000000000000001, 1.5e+22]", "[0.0000001,-0.0000001,15000000000000000000000]")]
    [InlineData(""" "\u003c\uD55C\/\"\\\n\u001F\ud83d\ude00" """, """ "<한/\"\\\n\u001f😀" """)]
    public void A_value_has_one_canonical_text_however_it_was_written(string json, string canonical) =>
        Assert.Equal(
            canonical.Trim(),
            new StringBuilder().AppendCanonical(JsonElement.Parse(json), "", (_, _) => null).ToString()
        );

    [Fact]
    public void The_manuals_example_gives_the_link_that_it_states()
    {
        const string link = "2a8c86eda31aa48e4e6623ac947d0ce51621d5ee3cb97693daeb827f1ed480ad";

        Assert.Equal(link, Chain.Link(Chain.Start, Example));
        Assert.Contains(link, Repository.Read("docs/audit-format.md"), StringComparison.Ordinal);
    }

    [Fact]
    public void A_text_cannot_be_swapped_for_its_own_digest()
    {
        var digest = Chain.Sha256($"{Example.Salts["/note"]}:No answer");
        var swapped = Example with
        {
            Data = JsonElement.Parse(
                Example.Data.GetRawText().Replace("No answer", $"#{digest}", StringComparison.Ordinal)
            ),
            Salts = new Dictionary<string, string>(),
        };

        Assert.NotEqual(Chain.Link(Chain.Start, Example), Chain.Link(Chain.Start, swapped));
    }
}
