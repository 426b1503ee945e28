using QorTrial.Domain.Monitoring;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Schedules;

namespace QorTrial.Web.Pages.Participants;

/// <summary>A participant's queries that are not closed, by what they ask about.</summary>
internal sealed class PendingQueries(Participant participant)
{
    private readonly ILookup<FormId, DataQuery> _byForm = participant
        .Queries.Where(query =>
            query.State != QueryState.Closed && (query.Subject.Instrument ?? query.Subject.Field) is not null
        )
        .ToLookup(query => FormId.Of(query.Subject.Visit, query.Subject.Instrument ?? "", query.Occurrence));

    public int CountOf(FormId form) => _byForm[form].Count();

    /// <summary>Those about the whole form are under the empty id.</summary>
    public ILookup<string, DataQuery> ByItemOf(FormId form) =>
        _byForm[form].ToLookup(query => query.Subject.Item ?? query.Subject.Field ?? "");
}
