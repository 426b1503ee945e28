using NodaTime;
using QorTrial.Domain.Deviations;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Participants.Commands;
using QorTrial.Domain.Participants.Events;
using QorTrial.Domain.Protocols;
using QorTrial.Domain.Schedules;
using QorTrial.Domain.Studies;

namespace QorTrial.Domain.Tests.Participants;

/// <summary>One participant's story, told command by command. Times without an offset are the site's.</summary>
internal sealed record Case(Casebook Book, IReadOnlyList<ParticipantEvent> Events)
{
    public ParticipantStatus Status => Book.Schedule.Status;

    /// <summary>The deviations that stand, as "Late week1 vas", sorted.</summary>
    public string[] Standing =>
        [
            .. Book
                .Participant.Deviations.Where(one => one.State != DeviationState.Retracted)
                .Select(one => Tell(one.Finding))
                .Order(StringComparer.Ordinal),
        ];

    public static Case In(Study study, Instant now) => new(new(study, new("key"), now), []);

    /// <summary>Moves the clock. No timer fires.</summary>
    public Case At(string time) => At(Trial.InstantOf(time, Book.Study.Latest.Sites[0].TimeZone));

    public Case At(Instant now) => new(new(Book.Study, Book.Participant, now), []);

    public Case Under(Study study) => new(new(study, Book.Participant, Book.Now), []);

    /// <summary>Each command must be accepted. The events kept are those of the last.</summary>
    public Case When(params ParticipantCommand[] commands) => commands.Aggregate(this, (story, command) =>
        {
            var outcome = story.Book.Handle(command);
            Assert.False(outcome.IsRefused, $"{command} was refused: {outcome.Refusal}");
            return new Case(outcome.Value.After, outcome.Value.Events);
        });

    public Case TimerAt(string time) => At(time).When(new Reconcile());

    /// <summary>
    /// Exactly these events, in order: a deviation's as "Raised Late week1 vas", any other by its type.
    /// </summary>
    public Case Then(params string[] events)
    {
        Assert.Equal(
            events,
            Events.Select(fact =>
                fact switch
                {
                    DeviationRaised raised => $"Raised {Tell(raised.Finding)}",
                    DeviationChanged changed => $"Changed {Tell(changed.Finding.New)}",
                    DeviationRetracted retracted => $"Retracted {Tell(retracted.Finding)}",
                    _ => fact.GetType().Name,
                }
            )
        );
        return this;
    }

    public Case Shows(string visit, FormStatus status)
    {
        Assert.Equal(status, Form(visit).Status);
        return this;
    }

    public Case Is(ParticipantStatus status)
    {
        Assert.Equal(status, Status);
        return this;
    }

    public Case Refuses(ParticipantCommand command, string code, string field, string saying = "")
    {
        var refusal = Book.Handle(command).Refusal;
        Assert.NotNull(refusal);
        Assert.Equal((code, field), (refusal.Code, refusal.Faults[0].Field));
        Assert.Contains(saying, refusal.Faults[0].Message, StringComparison.Ordinal);
        return this;
    }

    public ScheduledForm Form(string visit, string instrument = "vas") => Book.Schedule.Find(new(visit, instrument))!;

    public Severity SeverityOf(DeviationKind kind) =>
        Book.Participant.Deviations.Last(one => one.Finding.Kind == kind).Finding.Severity;

    private static string Tell(Finding finding) =>
        $"{finding.Kind} {finding.Visit} {string.Join('+', finding.Instruments)}".Trim();
}
