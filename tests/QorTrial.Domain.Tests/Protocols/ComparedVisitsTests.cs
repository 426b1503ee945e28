using QorTrial.Domain.Protocols;
using QorTrial.Domain.Tests.Definitions;
using QorTrial.Testing;

namespace QorTrial.Domain.Tests.Protocols;

public class ComparedVisitsTests
{
    [Theory]
    [InlineData("qor40k", "qor40", "", "preop day3-am day3-am day3-pm day3-am")]
    [InlineData("qor40k", "sf36v2", "followUp: day3-pm", "preop month1 - - month1")]
    [InlineData("qor40k", "qor40", "baseline: day3-am, visit: preop", "day3-am month1 day3-am day3-pm preop")]
    [InlineData("qor40k", "qor40", "followUp: preop, test: month1", "- preop month1 - preop")]
    [InlineData("wellbeing", "cesd", "", "baseline day7 - - day7")]
    [InlineData("wellbeing", "cesd", "retest: day14, followUp: day182", "baseline day182 day7 day14 day182")]
    [InlineData("wellbeing", "cesd", "test: baseline", "baseline day14 baseline day7 day14")]
    public void What_the_protocol_leaves_open_has_a_default(
        string example,
        string instrument,
        string named,
        string expected
    )
    {
        var protocol = ProtocolReader.Read($"validation: {{ {named} }}\n{Example(example)}").Valid();

        var (baseline, followUp, test, retest, single) = new ComparedVisits().Among(
            [.. protocol.Visits.Where(visit => visit.Instruments.Contains(instrument))],
            protocol.Validation
        );

        Assert.Equal(
            expected,
            string.Join(' ', new[] { baseline, followUp, test, retest, single }.Select(id => id ?? "-"))
        );
    }

    [Fact]
    public void A_readers_choice_overrides_the_protocols() =>
        Assert.Equal(
            new ComparedVisits("day3-pm", "month1", "day3-am", "day3-pm", "month1"),
            new ComparedVisits(Baseline: "day3-pm").Among(
                ProtocolReader.Read(Example("qor40k")).Valid().Visits,
                new("preop", "day3-pm")
            )
        );

    [Theory]
    [InlineData("baseline: preo", "There is no visit 'preo'")]
    [InlineData("test: preop, retest: preop", "two different visits")]
    [InlineData("followup: month1", "'followUp'")]
    public void A_faulty_choice_is_reported(string named, string message) =>
        Broken.AssertFault(ProtocolReader.Read($"validation: {{ {named} }}\n{Example("qor40k")}"), 1, message);

    private static string Example(string name) => Repository.Read($"docs/examples/{name}.yaml");
}
