using System.Globalization;
using QorTrial.Application.Monitoring;
using QorTrial.Domain.Forms;
using QorTrial.Domain.Monitoring;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Protocols;
using QorTrial.Domain.Schedules;
using QorTrial.Domain.Studies;
using QorTrial.Web.Pages.Casebooks;
using QorTrial.Web.Pages.Items;
using QorTrial.Web.Pages.Kit;

namespace QorTrial.Web.Pages.Monitoring;

/// <summary>What a query can be about, in words and as the options of one list.</summary>
internal static class QuerySubjects
{
    public static string TitleOf(Study study, QueryItem query) =>
        TitleOf(study, new(query.Field, query.Visit, query.Instrument, query.Item), query.Occurrence);

    /// <summary>Which rule raised an automatic query.</summary>
    public static string RuleOf(string check) =>
        check switch
        {
            Check.Range => "outside the expected range",
            Check.Required => "required",
            Check.Hidden => "does not apply",
            _ => $"the check '{check}'",
        };

    /// <summary>The record, its fields, its visits and their forms, and the rows of its logs.</summary>
    public static IEnumerable<Choice> In(Casebook casebook)
    {
        Choice About(QuerySubject subject, int? occurrence = null) =>
            new(ValueOf(subject, occurrence), TitleOf(casebook.Study, subject, occurrence));

        return
        [
            About(new(null, null, null, null)),
            .. casebook
                .Protocol.Fields.Where(field => field.Type != FieldType.Display)
                .Select(field => field.Name)
                .Union(casebook.Participant.Fields.Keys)
                .Select(name => About(new(name, null, null, null))),
            .. casebook
                .Schedule.AllForms.GroupBy(form => form.Visit.Id == "" ? form.Id : form.Id with { Instrument = "" })
                .SelectMany(visit =>
                    visit
                        .Select(form => new QuerySubject(null, form.Id.VisitOrNull, form.Instrument, null))
                        .Prepend(new(null, visit.Key.VisitOrNull, null, null))
                        .Skip(visit.Key.Visit == "" ? 1 : 0)
                        .Select(subject => About(subject, visit.Key.OccurrenceOrNull))
                ),
        ];
    }

    /// <summary>One form, and each of its items with the answer that stands.</summary>
    public static IEnumerable<Choice> In(PageCall call, Casebook casebook, ScheduledForm form)
    {
        var (whole, occurrence) = (
            new QuerySubject(null, form.Id.VisitOrNull, form.Instrument, null),
            form.Id.OccurrenceOrNull
        );
        var filled = casebook.Logic.Find(form.Id);
        return casebook
            .DefinitionOf(form)
            .Items.Where(item => item is { Type: not FieldType.Display, IsHidden: false })
            .Select(item => new Choice(
                ValueOf(whole with { Item = item.Id }, occurrence),
                $"{item.Id}, {ItemWords.Short(filled?.Fill(item.Label) ?? item.Label)}: {(filled is null ? "blank" : ItemWords.Short(call.AnswerTo(filled, item, casebook.Participant.Site) ?? "blank"))}"
            ))
            .Prepend(new(ValueOf(whole, occurrence), TitleOf(casebook.Study, whole, occurrence)));
    }

    public static (QuerySubject Subject, int? Occurrence) Read(FormInput form, string name) =>
        form.Text(name)?.Split('/').Select(part => part.Length == 0 ? null : part).ToList() switch
        {
            [var field, var visit, var instrument, var item] => (new(field, visit, instrument, item), null),
            [var field, var visit, var instrument, var item, var number]
                when int.TryParse(number, CultureInfo.InvariantCulture, out var occurrence) => (
                new(field, visit, instrument, item),
                occurrence
            ),
            _ => (form.Fail(name, "Choose one.", new QuerySubject(null, null, null, null)), null),
        };

    private static string ValueOf(QuerySubject subject, int? occurrence) =>
        $"{subject.Field}/{subject.Visit}/{subject.Instrument}/{subject.Item}{(occurrence is null ? "" : $"/{occurrence}")}";

    private static string TitleOf(Study study, QuerySubject subject, int? occurrence) =>
        subject switch
        {
            { Field: { } field } => ItemWords.Short(Words.Field(study.Latest, field)),
            { Instrument: { } instrument } => FormNames.Of(study, FormId.Of(subject.Visit, instrument, occurrence))
                + (
                    subject.Item is null ? ""
                    : study.Definition(instrument) is { IsForm: true } form && form.FindItem(subject.Item) is { } item
                        ? $": {ItemWords.Short(item.Label)}"
                    : $", item {subject.Item}"
                ),
            { Visit: { } visit } => $"Visit {FormNames.VisitOf(FormId.Of(visit, "", occurrence))}",
            _ => "The whole record",
        };
}
