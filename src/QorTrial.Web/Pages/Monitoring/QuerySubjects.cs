using QorTrial.Application.Monitoring;
using QorTrial.Domain.Monitoring;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Schedules;
using QorTrial.Domain.Studies;
using QorTrial.Web.Pages.Kit;

namespace QorTrial.Web.Pages.Monitoring;

/// <summary>What a query can be about, in words and as the options of one list.</summary>
internal static class QuerySubjects
{
    public static string TitleOf(Study study, QueryItem query) =>
        TitleOf(study, new QuerySubject(query.Field, query.Visit, query.Instrument, query.Item));

    /// <summary>The record, its fields, its visits and their forms.</summary>
    public static IEnumerable<Choice> In(Casebook casebook)
    {
        QuerySubject[] subjects =
        [
            new(null, null, null, null),
            .. casebook
                .Protocol.Fields.Select(field => field.Name)
                .Union(casebook.Participant.Fields.Keys)
                .Select(name => new QuerySubject(name, null, null, null)),
            .. casebook
                .Schedule.Forms.GroupBy(form => form.Visit.Id)
                .SelectMany(visit =>
                    visit
                        .Select(form => new QuerySubject(null, visit.Key, form.Instrument, null))
                        .Prepend(new(null, visit.Key, null, null))
                ),
        ];
        return subjects.Select(subject => new Choice(ValueOf(subject), TitleOf(casebook.Study, subject)));
    }

    /// <summary>One form, and each of its items with the answer that stands.</summary>
    public static IEnumerable<Choice> In(Casebook casebook, ScheduledForm form)
    {
        var whole = new QuerySubject(null, form.Visit.Id, form.Instrument, null);
        string AnswerTo(string item) =>
            form.Submission?.Answers.TryGetValue(item, out var answer) == true ? $"{Words.Exact(answer)}" : "blank";
        return casebook
            .Study.Version(form.Submission?.ProtocolVersion ?? form.ProtocolVersion)
            .Instruments[form.Instrument]
            .Items.Select(item => new Choice(
                ValueOf(whole with { Item = item.Id }),
                $"{item.Id}, {item.Label}: {AnswerTo(item.Id)}"
            ))
            .Prepend(new(ValueOf(whole), TitleOf(casebook.Study, whole)));
    }

    public static QuerySubject Read(FormInput form, string name) =>
        form.Text(name)?.Split('/').Select(part => part.Length == 0 ? null : part).ToList()
            is [var field, var visit, var instrument, var item]
            ? new(field, visit, instrument, item)
            : form.Fail(name, "Choose one.", new QuerySubject(null, null, null, null));

    private static string ValueOf(QuerySubject subject) =>
        $"{subject.Field}/{subject.Visit}/{subject.Instrument}/{subject.Item}";

    private static string TitleOf(Study study, QuerySubject subject) =>
        subject switch
        {
            { Field: { } field } => Words.Field(study.Latest, field),
            { Instrument: { } instrument } =>
                $"{Words.Instrument(study, instrument)}, {subject.Visit}{(subject.Item is null ? "" : $", item {subject.Item}")}",
            { Visit: { } visit } => $"Visit {visit}",
            _ => "The whole record",
        };
}
