using System.Text.Json;
using NodaTime;
using QorTrial.Application.Audit;
using QorTrial.Application.Events;
using QorTrial.Testing;

namespace QorTrial.Tests.Audit;

public sealed class NarrationTests
{
    [Fact]
    public void A_correction_gives_old_and_new_values_the_reason_and_times_at_the_site()
    {
        var told = Tell(
            "form_corrected",
            """
            {"submission":"s","visit":"preop","instrument":"qor40","reason":"Misread","scoreNotes":{},
             "completed":{"old":{"on":"2026-03-04","at":null},"new":{"on":"2026-03-04","at":"2026-03-04T00:30:00Z"}},
             "answers":{"q10":{"old":2,"new":null},"q2":{"old":3,"new":4.50}},"scores":{"old":{"total":120,"pain":7},"new":{"total":null,"pain":7}}}
            """
        );

        Assert.Equal(("The qor40 form of preop was corrected.", "Misread"), (told.Sentence, told.Reason));
        Assert.Equal(
            [
                new("completed", "4 Mar 2026", "4 Mar 2026, 09:30"),
                new("q2", "3", "4.5"),
                new("q10", "2", null),
                new ValueChange("score total", "120", null),
            ],
            told.Changes
        );
    }

    [Fact]
    public void An_unknown_event_is_told_from_its_name_and_data()
    {
        var told = Tell(
            "kit_replaced",
            """{"kitNumber":{"old":7,"new":8},"arms":["a","b"],"lot":null,"reason":"Broken"}"""
        );

        Assert.Equal(("Kit replaced.", "Broken"), (told.Sentence, told.Reason));
        Assert.Equal([new("kit number", "7", "8"), new ValueChange("arms", null, "a, b")], told.Changes);
    }

    [Theory]
    [InlineData("{}")]
    [InlineData("[]")]
    [InlineData("""{"enrolledOn":"soon"}""")]
    public void A_damaged_event_is_still_told(string data) =>
        Assert.Equal("Participant enrolled.", Tell("participant_enrolled", data).Sentence);

    [Theory]
    [InlineData("participant_enrolled", "The participant was enrolled on ")]
    [InlineData("participant_screened", " was screened at ")]
    [InlineData("deviation_changed", "A deviation changed: ")]
    [InlineData("protocol_published", " was created, with protocol version 1.")]
    [InlineData("service_account_created", "The service account ")]
    public void A_stored_event_has_a_sentence_of_its_own(string type, string words) =>
        Assert.Contains(
            words,
            Tell(type, Repository.Read($"tests/QorTrial.Tests/Storage/Events/{type}.json")).Sentence,
            StringComparison.Ordinal
        );

    [Fact]
    public void Every_type_of_event_has_a_sentence_of_its_own_with_no_ISO_date_in_it() =>
        Assert.All(EventCatalog.Types.Keys, type =>
        {
            var told = Entry(type, Repository.Read($"tests/QorTrial.Tests/Storage/Events/{type}.json"))
                .ReadFact()
                .Describe(new(null, DateTimeZone.Utc));

            Assert.NotEmpty(told.Text);
            Assert.DoesNotMatch(@"\d{4}-\d\d-\d\d", told.Text);
        });

    private static AuditEntry Entry(string type, string data) =>
        new(
            1,
            "study/a",
            1,
            type,
            "system",
            "2026-03-20T01:02:03.000450Z",
            JsonElement.Parse(data),
            "",
            new Dictionary<string, string> { ["/reason"] = "" }
        );

    private static Narration Tell(string type, string data) =>
        Narration.Of(Entry(type, data), DateTimeZoneProviders.Tzdb["Asia/Seoul"]);
}
