using System.Text.Json;
using QorTrial.Domain.Forms;
using QorTrial.Domain.Monitoring;
using QorTrial.Domain.Participants.Commands;
using QorTrial.Domain.Protocols;
using QorTrial.Domain.Schedules;
using QorTrial.Domain.Studies;
using QorTrial.Domain.Tests.Participants;
using QorTrial.Testing;
using static QorTrial.Domain.Tests.Participants.Trial;

namespace QorTrial.Domain.Tests.Forms;

/// <summary>
/// The words that cases about forms are told in. The protocol is the manual's example unless a case changes it. A man
/// born in 1970 was enrolled on 1 March 2026, and it is now 30 March.
/// </summary>
internal static class FormTrial
{
    public static readonly string Example = Repository.Read("docs/examples/forms.yaml");

    /// <param name="changes">Pairs of a text in the example and what replaces it.</param>
    public static string Changed(params string[] changes) =>
        changes
            .Chunk(2)
            .Aggregate(Example, (text, change) =>
            {
                Assert.Contains(change[0], text, StringComparison.Ordinal);
                return text.Replace(change[0], change[1], StringComparison.Ordinal);
            });

    /// <summary>The example with one more item at the top of a form.</summary>
    public static string[] WithItem(string title, string item) =>
        Example.IndexOf($"title: {title}\n", StringComparison.Ordinal) is var at
        && Example[at..(Example.IndexOf("items:\n", at, StringComparison.Ordinal) + 7)] is var head
            ? [head, $"{head}      - {item}\n"]
            : [];

    public static Protocol Read(params string[] changes)
    {
        var parsed = ProtocolReader.Read(Changed(changes));
        Assert.Empty(parsed.Faults);
        return parsed.Value;
    }

    public static Case Unscreened(params string[] changes) =>
        Case.In(Study.Of(Read(changes)), default).At("2026-03-01T12:00");

    public static Screen Screened(object fields) => new("P-1", "leeds", Day("2026-03-01"), Values(fields).Values);

    public static Case Person(params string[] changes) =>
        Unscreened(changes)
            .When(Screened(new { born = "1970-02-03", sex = "M" }), new Enroll(Day("2026-03-01"), Day("2026-03-01")))
            .TimerAt("2026-03-30T12:00");

    /// <param name="form">"baseline/vitals", "extra/vitals/2", or "/medications/1" for a row.</param>
    public static FormId Id(string form) =>
        form.Split('/') is var parts
            ? FormId.Of(parts[0], parts[1], parts is [_, _, var number] ? int.Parse(number, null) : null)
            : default;

    /// <summary>Inside its visit's window, unless a date is given.</summary>
    public static Submit Filled(string form, object values, object missing = null, string on = null) =>
        Submit.Of(
            Id(form),
            Moment.Parse(on ?? (form.StartsWith("baseline", StringComparison.Ordinal) ? "2026-03-02" : "2026-03-29")),
            Values(values, missing)
        );

    public static Correct Corrected(string form, object values, object missing = null) =>
        Correct.Of(Id(form), "Mistyped", Values(values, missing));

    public static AddLogRow Medicine(object values) => new("medications", Values(values));

    public static VoidForm Voided(string form) =>
        new(Id(form).Visit, Id(form).Instrument, "In error") { Occurrence = Id(form).OccurrenceOrNull };

    public static GivenValues Values(object values, object missing = null) =>
        GivenValues.Of(
            JsonSerializer
                .SerializeToElement(values ?? new { })
                .EnumerateObject()
                .ToDictionary(
                    member => member.Name,
                    member =>
                        member.Value.ValueKind switch
                        {
                            JsonValueKind.Null => null,
                            JsonValueKind.Number => FieldValue.Of(member.Value.GetDecimal()),
                            JsonValueKind.String => FieldValue.Of(member.Value.GetString()),
                            JsonValueKind.Array => FieldValue.OfCodes(member.Value.Deserialize<string[]>()),
                            _ => FieldValue.Of(member.Value.GetBoolean()),
                        }
                ),
            JsonSerializer.SerializeToElement(missing ?? new { }).Deserialize<Dictionary<string, string>>()
        );

    public static Case Amended(this Case story, params string[] changes) =>
        story
            .Under(
                story
                    .Book.Study.With(Read(changes))
                    .AdoptedAt("leeds", new(story.Book.Study.Versions.Count + 1, Day("2026-03-30")))
            )
            .When(new Reconcile());

    /// <summary>Exactly these queries are not closed, each as "form check item".</summary>
    public static Case Queries(this Case story, params string[] open)
    {
        Assert.Equal(open.Order(StringComparer.Ordinal), story.Open().Select(Tell).Order(StringComparer.Ordinal));
        return story;
    }

    public static IEnumerable<DataQuery> Open(this Case story) =>
        story.Book.Participant.Queries.Where(query => query.State != QueryState.Closed);

    public static Case MonitorCloses(this Case story) =>
        story.When(new CloseQuery(story.Open().Single().Id, "Confirmed"));

    /// <summary>The stored value, as the audit trail writes it; null for a blank.</summary>
    public static Case Holds(this Case story, string form, string name, string value)
    {
        var filling =
            form == "" ? story.Book.Participant.FieldsAsForm() : story.Book.Participant.CurrentSubmission(Id(form));
        Assert.Equal(value, Events.ValueWords.Show(filling.ValueOf(name)?.Plain));
        return story;
    }

    public static string Tell(DataQuery query) =>
        $"{(query.Subject.Instrument is null ? "" : $"{query.Subject.Visit}/{query.Subject.Instrument}")}{(query.Occurrence is { } number ? $"/{number}" : "")} {query.Check} {query.Subject.Item ?? query.Subject.Field}".Trim();
}
