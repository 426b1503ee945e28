using NodaTime;
using NodaTime.Text;
using QorTrial.Domain.Participants.Commands;
using QorTrial.Domain.Protocols;
using QorTrial.Domain.Schedules;
using QorTrial.Domain.Studies;

namespace QorTrial.Domain.Tests.Participants;

/// <summary>
/// The words that cases are told in. Unless a case says otherwise, the site is in Seoul and enrollment is on 1 March
/// 2026.
/// </summary>
internal static class Trial
{
    /// <summary>After surgery on 2 March, its window is 8 to 12 March.</summary>
    public const string Week1 =
        "{ id: week1, anchor: surgery, day: 7, window: { early: 1, late: 3 }, instruments: [vas] }";

    public const string Week1WithTwoForms =
        "{ id: week1, anchor: surgery, day: 7, window: { early: 1, late: 3 }, instruments: [vas, cesd] }";

    public static Protocol ProtocolOf(string visits = Week1, string zone = "Asia/Seoul", int grace = 0, int minAge = 18)
    {
        var parsed = ProtocolReader.Read(
            $$"""
            id: cases
            title: Cases
            entryGraceDays: {{grace}}
            sites: [{ id: main, timeZone: {{zone}} }, { id: other, timeZone: Europe/Rome }]
            fields:
              age: { type: integer, min: 0, max: 120 }
              willing: { type: boolean }
              stay: { type: integer, min: 0 }
            eligibility:
              - { id: age, text: Of age, field: age, min: {{minAge}}, max: 80 }
              - { id: willing, text: Willing, field: willing, equals: true }
            milestones: [surgery]
            visits: [{{visits}}]
            withdrawalReasons:
              - { id: lost, text: Lost }
              - { id: died, text: Died, final: true }
              - { id: off-treatment, text: Stopped treatment, keepsFollowUp: true }
            """
        );
        Assert.Empty(parsed.Faults);
        return parsed.Value!;
    }

    public static Case Nobody(
        string visits = Week1,
        string zone = "Asia/Seoul",
        int grace = 0,
        string on = "2026-03-01"
    ) => Case.In(Study.Of(ProtocolOf(visits, zone, grace)), default).At($"{on}T12:00");

    public static Case Enrolled(
        string visits = Week1,
        string zone = "Asia/Seoul",
        int grace = 0,
        string on = "2026-03-01"
    ) => Nobody(visits, zone, grace, on).When(Screening(on: on), new Enroll(Day(on), Day(on)));

    /// <summary>Surgery is confirmed for 2 March 2026, and it is noon of that day.</summary>
    public static Case Operated(string visits = Week1, int grace = 0) =>
        Enrolled(visits, grace: grace).At("2026-03-02T12:00").When(Surgery("2026-03-02"));

    public static Screen Screening(int age = 40, bool willing = true, string on = "2026-03-01") =>
        new(
            "P-1",
            "main",
            Day(on),
            new Dictionary<string, FieldValue?> { ["age"] = FieldValue.Of(age), ["willing"] = FieldValue.Of(willing) }
        );

    public static RecordFields Field(string name, int? value, string? reason = null) =>
        new(
            new Dictionary<string, FieldValue?> { [name] = value is { } number ? FieldValue.Of(number) : null },
            reason
        );

    public static SetMilestone Surgery(string date, bool planned = false) =>
        new("surgery", Day(date), planned, "From the notes");

    public static Submit Form(string visit, string completedAt, string instrument = "vas", int answer = 2) =>
        new(visit, instrument, Moment.Parse(completedAt)!, Answers(("q1", answer)));

    public static Correct Redate(string visit, string completedAt) =>
        new(visit, "vas", "Mistyped", CompletedAt: Moment.Parse(completedAt));

    public static VoidForm Voiding(string visit) => new(visit, "vas", "Wrong person");

    public static Withdraw Leaves(string date, string reason = "lost") => new(Day(date), reason);

    public static Reinstate Returns(string date) => new(Day(date), "Came back");

    public static Dictionary<string, decimal?> Answers(params (string Item, decimal? Code)[] answers) =>
        answers.ToDictionary();

    public static LocalDate Day(string date) => LocalDatePattern.Iso.Parse(date).Value;

    public static Instant InstantOf(string time, DateTimeZone zone) =>
        Moment.Parse(time)!.In(zone, "time").Value!.At!.Value;
}
