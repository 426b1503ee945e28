using QorTrial.Domain.Instruments;
using QorTrial.Tests.Http;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Scores;

[Collection<SharedServer>]
public sealed class ExplanationTests(TrialServer server)
{
    [Fact]
    public void It_names_the_table_that_another_answer_chose_and_what_did_not_apply()
    {
        var pain = ScoreExplanation.Of(
            BuiltInInstruments.Find("sf36v1"),
            new Dictionary<string, decimal> { ["q21"] = 2, ["q22"] = 1 }
        );
        var garden = ScoreExplanation.Of(
            BuiltInInstruments.Find("qualeffo41"),
            new Dictionary<string, decimal> { ["q24"] = 4 }
        );
        var alone = ScoreExplanation.Of(
            BuiltInInstruments.Find("sf36v1"),
            new Dictionary<string, decimal> { ["q22"] = 2 }
        );

        Assert.Equal([88m, 80m], pain.Items.Select(item => item.Value).OfType<decimal>());
        Assert.StartsWith("Mean of the values: 168 / 2.", pain.Scales.Single(scale => scale.Scale == "bp").Rule);
        Assert.StartsWith(
            "50 + 10 × (0.42402 × (pf − 84.52404) / 22.8949 + ",
            pain.Scales.Single(scale => scale.Scale == "pcs").Rule
        );
        Assert.Equal(
            "comfort + emotions + independence + support + pain.",
            ScoreExplanation
                .Of(BuiltInInstruments.Find("qor40"), new Dictionary<string, decimal>())
                .Scales.Single(scale => scale.Scale == "total")
                .Rule
        );
        Assert.Equal(
            ((decimal?)75, "Valued by the table for when q21 is blank."),
            (alone.Items[21].Value, alone.Items[21].Rule)
        );
        Assert.Equal((AnswerState.NotApplicable, AnswerState.Blank), (garden.Items[23].State, garden.Items[24].State));
    }

    [Fact]
    public async Task A_stored_submission_explains_its_corrected_score()
    {
        var study = await server.NewStudyAsync();
        await study.Enrol("P1");
        await study.Submit("P1", "preop", "2026-02-19").Ok();
        await study.Submit("P1", "preop", "2026-02-19", "vas").Ok();
        await study
            .Post(
                "participants/P1/corrections",
                """{"visit":"preop","instrument":"qor40","reason":"Misread","answers":{"q1":5,"q40":null}}"""
            )
            .Ok();

        var explained = Assert.Single(
            (await study.Get("participants/P1/explanations?instrument=qor40").Ok())["items"].AsArray()
        );
        var scales = explained["explanation"]["scales"].AsArray().ToDictionary(scale => (string)scale["scale"]);

        Assert.Equal((38, "q40"), ((int)scales["comfort"]["score"], (string)scales["pain"]["blank"][0]));
        Assert.StartsWith("Not scored", (string)scales["pain"]["note"]);
        Assert.Single(
            (await study.Get($"participants/P1/explanations?submission={explained["id"]}").Ok())["items"].AsArray()
        );
        await study.Get("participants/P1/explanations?visit=never").Refused(422, "visit");
        await study.Get("participants/P1/explanations?submission=none").Refused(404, "submission");
    }
}
