using QorTrial.Domain.Monitoring;
using QorTrial.Domain.Participants.Commands;
using QorTrial.Domain.Studies;
using static QorTrial.Domain.Tests.Participants.Trial;

namespace QorTrial.Domain.Tests.Monitoring;

public sealed class ReviewTests
{
    private const string Query = "key-q1";
    private static readonly Sign Signing = new("Investigator", SignatureMeaning.Approval, "hash");
    private static readonly RaiseQuery Asking = new("The paper says 7", Visit: "week1", Instrument: "vas", Item: "q1");

    [Fact]
    public void A_query_goes_back_and_forth_until_it_is_closed()
    {
        var story = Operated()
            .When(
                Asking,
                new AnswerQuery(Query, "Corrected"),
                new ReopenQuery(Query, "It is not"),
                new AnswerQuery(Query, "Now it is"),
                new CloseQuery(Query)
            )
            .Refuses(new AnswerQuery(Query, "And"), "query-closed", "query")
            .Refuses(Asking with { Item = "q2" }, "invalid", "item")
            .Refuses(Asking with { Instrument = "cesd" }, "invalid", "instrument")
            .Refuses(Asking with { Visit = null }, "invalid", "visit")
            .Refuses(new RaiseQuery("Why?", Field: "shoe"), "invalid", "field");
        Assert.Equal(
            [QueryState.Open, QueryState.Answered, QueryState.Open, QueryState.Answered, QueryState.Closed],
            Assert.Single(story.Book.Participant.Queries).Messages.Select(message => message.State)
        );
    }

    [Fact]
    public void Only_a_change_to_the_data_outdates_a_signature_and_changing_it_back_does_not_help()
    {
        var story = Operated()
            .When(Signing, Asking, new LockRecord("Verified"), new UnlockRecord("More"))
            .TimerAt("2026-03-14T12:00")
            .Then("Raised Missed week1 vas");
        Assert.False(story.Book.Participant.Signatures[0].Outdated);

        story = story.When(Field("age", 41, "Passport"), Field("age", 40, "Wrong passport"), Signing);
        Assert.Equal([true, false], story.Book.Participant.Signatures.Select(signature => signature.Outdated));
    }

    [Theory]
    [InlineData("participant")]
    [InlineData("study")]
    public void A_lock_stops_entry_but_neither_time_nor_review(string locked)
    {
        var open = Operated();
        var story =
            locked == "study"
                ? open.Under(Study.Apply(open.Book.Study, new StudyLocked("Final")))
                : open.When(new LockRecord("Verified"));
        ParticipantCommand[] entries =
        [
            Form("week1", "2026-03-02"),
            Field("stay", 3),
            Leaves("2026-03-02"),
            Surgery("2026-03-01"),
            new CorrectId("P-2", "Mistyped"),
            new Move("other", Day("2026-03-02"), "Moved house"),
            new RecordDeviation("By a relative"),
        ];

        Assert.All(entries, entry => story.Refuses(entry, "locked", locked));
        story
            .TimerAt("2026-03-14T12:00")
            .Then("Raised Missed week1 vas")
            .When(
                new ResolveDeviation("key-d1", "Locked", "None"),
                Asking,
                new AnswerQuery(Query, "It is blank"),
                Signing
            )
            .Then("RecordSigned");
    }
}
