using QorTrial.Domain.Alerts;
using QorTrial.Domain.Participants.Commands;
using QorTrial.Domain.Protocols;
using QorTrial.Domain.Schedules;
using QorTrial.Domain.Studies;
using QorTrial.Domain.Tests.Definitions;
using QorTrial.Domain.Tests.Participants;
using static QorTrial.Domain.Tests.Participants.Trial;

namespace QorTrial.Domain.Tests.Alerts;

public class ScoreAlertTests
{
    private const string File = """
        id: study
        title: A study
        sites: [{ id: main, timeZone: Asia/Seoul }]
        visits:
          - { id: first, anchor: enrollment, day: 0, instruments: [cesd, qor40, vas] }
          - { id: second, anchor: enrollment, day: 1, instruments: [cesd, qor40, vas] }
        alerts:
          escalateAfterHours: 48
          scores:
            - { id: depressed, instrument: cesd, scale: total, atLeast: 16 }
            - { id: setback, instrument: qor40, scale: total, worseSince: first }
            - { id: more-pain, instrument: vas, scale: pain, worseSince: first, by: 20 }
            - { id: no-pain, instrument: vas, scale: pain, atMost: 0, visits: [second] }
        """;

    private static readonly Case Start = Case.In(Study.Of(ProtocolReader.Read(File).Valid()), default)
        .At("2026-03-05T12:00")
        .When(
            new Screen("P-1", "main", Day("2026-03-01"), new Dictionary<string, FieldValue?>()),
            new Enroll(Day("2026-03-01"), Day("2026-03-01"))
        );

    [Fact]
    public void A_threshold_is_inclusive_and_alerts_when_it_is_crossed_not_while_it_stays_so()
    {
        // Zeros throughout score 12, from the four reversed items.
        var fifteen = Whole("first", "cesd", 20, 0, 3);

        Assert.Empty(Flagged(fifteen));
        Assert.Equal(
            ["depressed first 16"],
            Flagged(fifteen, new Correct("first", "cesd", "Misread", Answers(("q2", 1))))
        );
        Assert.Empty(
            Flagged(Whole("first", "cesd", 20, 2, 2), new Correct("first", "cesd", "Misread", Answers(("q2", 3))))
        );
        Assert.Empty(Flagged(Form("first", "2026-03-01", "cesd", 3)));
        Assert.Empty(Flagged(Form("first", "2026-03-01", answer: 0)));
        Assert.Equal(["no-pain second 0"], Flagged(Form("second", "2026-03-02", answer: 0)));
    }

    [Fact]
    public void A_worsening_follows_the_scales_direction_and_must_pass_the_important_difference()
    {
        var best = Whole("first", "qor40", 40, 5);

        Assert.Empty(Flagged(best, Whole("second", "qor40", 40, 5, 1, 3)));
        Assert.Equal(["setback second 193"], Flagged(best, Whole("second", "qor40", 40, 5, 1, 2)));
        Assert.Empty(Flagged(Whole("first", "qor40", 40, 1), Whole("second", "qor40", 40, 5)));
        Assert.Empty(Flagged(Form("first", "2026-03-01", answer: 10), Form("second", "2026-03-02", answer: 30)));
        Assert.Equal(
            ["more-pain second 31"],
            Flagged(Form("second", "2026-03-02", answer: 31), Form("first", "2026-03-01", answer: 10))
        );
        Assert.Empty(Flagged(Form("first", "2026-03-03", answer: 10), Form("second", "2026-03-02", answer: 90)));
    }

    [Theory]
    [InlineData("escalateAfterHours: 48", "escalateAfterHours: 0", 8, "from 1 to")]
    [InlineData("escalateAfterHours", "escalateAfterHour", 8, "nearest known key is 'escalateAfterHours'")]
    [InlineData("instrument: cesd", "instrument: qor15", 10, "not an instrument")]
    [InlineData("total, atLeast", "totl, atLeast", 10, "not a scale of 'cesd'")]
    [InlineData("atLeast: 16", "atLeast: 61", 10, "from 0 to 60")]
    [InlineData("atLeast: 16", "atLeast: 16, atMost: 3", 10, "exactly one")]
    [InlineData("atLeast: 16", "atLeast: 16, by: 3", 10, "belongs to 'worseSince'")]
    [InlineData("total, worseSince: first", "total, worseSince: third", 11, "not a visit")]
    [InlineData("by: 20", "by: 100", 12, "cannot worsen")]
    [InlineData("by: 20", "by: 20, visits: [first]", 12, "nothing to compare")]
    [InlineData(", by: 20", "", 12, "no important difference")]
    [InlineData("id: no-pain", "id: setback", 13, "already given on line 11")]
    public void A_faulty_alert_is_reported_with_its_line(string old, string replacement, int line, string message) =>
        Broken.AssertFault(ProtocolReader.Read(Broken.Edit(File, old, replacement)), line, message);

    /// <summary>One code throughout, but for the first few items.</summary>
    private static Submit Whole(string visit, string instrument, int items, int code, params int[] first) =>
        new(
            visit,
            instrument,
            Moment.Parse(visit == "first" ? "2026-03-01" : "2026-03-02")!,
            Enumerable
                .Range(0, items)
                .ToDictionary(index => $"q{index + 1}", index => (decimal?)(index < first.Length ? first[index] : code))
        );

    /// <summary>What the last command flags.</summary>
    private static IEnumerable<string> Flagged(params ParticipantCommand[] commands)
    {
        var before = Start.When(commands[..^1]);
        return ScoreFinding
            .NewIn(before.When(commands[^1]).Book, before.Book.Participant)
            .Select(found => $"{found.Rule.Id} {found.Submission.Visit} {found.Score:0}");
    }
}
