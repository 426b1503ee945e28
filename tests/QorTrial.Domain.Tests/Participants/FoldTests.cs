using NodaTime;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Participants.Commands;
using QorTrial.Domain.Participants.Events;
using QorTrial.Domain.Protocols;
using QorTrial.Domain.Schedules;
using static QorTrial.Domain.Tests.Participants.Trial;

namespace QorTrial.Domain.Tests.Participants;

public sealed class FoldTests
{
    private static readonly ParticipantCommand[] Life =
    [
        Screening(),
        new Enroll(Day("2026-03-01"), Day("2026-03-02")),
        Surgery("2026-03-02"),
        Field("stay", 3),
        Form("week1", "2026-03-09", answer: 2),
        Form("week1", "2026-03-14", answer: 5) with
        {
            RepeatReason = "Taken again",
        },
        new Correct("week1", "vas", "Misread", Answers(("q1", 7))),
        new MarkMissed("week1", "Too unwell", ["cesd"]),
        Leaves("2026-03-15"),
        Returns("2026-03-17"),
        new Move("other", Day("2026-03-18"), "Moved house"),
        new CorrectId("P-2", "Mistyped"),
    ];

    [Fact]
    public void Folding_the_events_gives_the_participant_that_the_commands_made()
    {
        var (story, events) = (
            Nobody(Week1WithTwoForms, grace: 30).At("2026-03-20T12:00"),
            new List<ParticipantEvent>()
        );
        foreach (var command in Life)
        {
            story = story.When(command);
            events.AddRange(story.Events);
        }

        var folded = events.Aggregate(new Participant("key"), (person, fact) => person.Apply(fact, story.Book.Now));

        Assert.All([folded, story.Book.Participant], person =>
        {
            Assert.Equal(
                ("P-2", Day("2026-03-01"), Day("2026-03-02")),
                (person.Id, person.ScreenedOn, person.EnrolledOn)
            );
            Assert.Equal(
                [new("main", LocalDate.MinIsoValue), new Placement("other", Day("2026-03-18"))],
                person.Placements
            );
            Assert.Equal(["age", "stay", "willing"], person.Fields.Keys);
            Assert.Equal([FieldValue.Of(40), FieldValue.Of(3), FieldValue.Of(true)], person.Fields.Values);
            Assert.Empty(person.FailedCriteria);
            Assert.Equal([new Consent(Day("2026-03-01"), 1)], person.Consents);
            Assert.Equal(
                KeyValuePair.Create("surgery", new MilestoneDate(Day("2026-03-02"), Planned: false)),
                Assert.Single(person.Milestones)
            );
            Assert.Equal(
                [new Withdrawal(Day("2026-03-15"), "lost", Final: false, KeepsFollowUp: false, Day("2026-03-17"))],
                person.Withdrawals
            );
            Assert.Equal(new FormId("week1", "cesd"), Assert.Single(person.MarkedMissed));
            Assert.Equal(
                ["key-s1 main 2026-03-09 Superseded [q1, 2] 2", "key-s2 main 2026-03-14 Current [q1, 7] 7"],
                person.Submissions.Select(form =>
                    $"{form.Id} {form.Site} {form.Completed} {form.State} {string.Concat(form.Answers)} {form.Scores["pain"]}"
                )
            );
            Assert.Equal(
                ["key-d1 Late week1 vas Open", "key-d2 Missed week1 cesd Open"],
                person.Deviations.Select(one =>
                    $"{one.Id} {one.Finding.Kind} {one.Finding.Visit} {string.Concat(one.Finding.Instruments)} {one.State}"
                )
            );
        });
    }
}
