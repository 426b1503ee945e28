using QorTrial.Application.Access;
using QorTrial.Application.Monitoring;
using QorTrial.Application.Participants;
using QorTrial.Domain;
using QorTrial.Domain.Monitoring;
using QorTrial.Domain.Participants.Commands;
using QorTrial.Web.Pages.Casebooks;

namespace QorTrial.Web.Pages.Monitoring;

/// <summary>
/// A query has an address of its own, since its site goes on answering it after the participant has moved.
/// </summary>
internal static class QueryPages
{
    public static void Map(RouteGroupBuilder study)
    {
        study.MapPage("/queries", async call =>
            call.Query("state", out QueryState? state)
            ?? (
                await call.ListAsync(
                    (selection, paging) => call.Service<DataQueries>().ListAsync(selection, state, paging, call.Aborted)
                )
            ).Select(QueriesPage.Of)
        );

        study
            .MapGroup(CasebookRouting.Prefix)
            .MapChange(
                "/queries",
                (_, casebook) => NewQueryPage.Of(casebook),
                (call, casebook) =>
                {
                    call.Form.Expect($"{casebook.Participant.Queries.Count}");
                    var about = QuerySubjects.Read(call.Form, "about");
                    return new RaiseQuery(
                        call.Form.Required("text"),
                        about.Field,
                        about.Visit,
                        about.Instrument,
                        about.Item
                    );
                },
                "The query was raised.",
                Right.Query
            );

        var one = study.MapGroup("/queries/{query}");
        one.MapPastPage("", async call => (await FindAsync(call)).Select(query => QueryPage.Of((query, null))));
        MapStep(
            one,
            "/answer",
            Right.Enter,
            QueryState.Answered,
            (id, form) => new AnswerQuery(id, form.Required("text")),
            "The query was answered."
        );
        MapStep(
            one,
            "/reopening",
            Right.Query,
            QueryState.Open,
            (id, form) => new ReopenQuery(id, form.Required("text")),
            "The site is asked again."
        );
        MapStep(
            one,
            "/closure",
            Right.Query,
            QueryState.Closed,
            (id, form) => new CloseQuery(id, form.Text("note")),
            "The query is closed."
        );
    }

    public static string QueryLink(this PageCall call, string query, string path = "") =>
        call.LinkAsOf($"queries/{Uri.EscapeDataString(query)}/{path}");

    private static Task<Outcome<QueryItem>> FindAsync(PageCall call) =>
        call.Service<DataQueries>().FindAsync(call.Scope, call.Route("query"), call.Aborted);

    private static void MapStep(
        RouteGroupBuilder one,
        string path,
        Right right,
        QueryState next,
        Func<string, FormInput, QueryCommand> commandOf,
        string done
    ) =>
        one.MapForm(
            path,
            async call => (await FindAsync(call)).Select(query => QueryPage.Of((query, next))),
            async call =>
                await (await FindAsync(call)).Then(async query =>
                {
                    // Nobody answers or closes past a message that they have not read.
                    call.Form.Expect($"{query.Messages.Count}");
                    return (
                        await call.SendAsync(
                            ChangeParticipant.About(call.Caller, call.Scope.StudyId, commandOf(query.Id, call.Form))
                        )
                    ).Select(_ => call.Done(call.QueryLink(query.Id), done));
                }),
            right
        );
}
