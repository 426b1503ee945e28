using Microsoft.OpenApi;
using QorTrial.Application.Completion;
using QorTrial.Application.Deviations;
using QorTrial.Application.Flow;
using QorTrial.Application.Scores;
using QorTrial.Application.Views;
using QorTrial.Application.Worklist;
using QorTrial.Domain.Deviations;
using QorTrial.Domain.Protocols;

namespace QorTrial.Web.Api.Routes;

internal static class ViewRoutes
{
    public static void Map(RouteGroupBuilder study)
    {
        study
            .MapGet("/flow", (ApiCall call, FlowQuery flow) =>
                call.SelectAsync<FlowReport>(async selection => await flow.ByArmAsync(selection, call.Aborted))
            )
            .AsOf()
            .BySite()
            .Produces<FlowReport>()
            .WithSummary("The participant flow; by arm too, for those who may see arms");

        study
            .MapGet("/completion", (ApiCall call, CompletionQuery completion) =>
                call.SelectAsync<CompletionReport>(async selection =>
                    await completion.GetAsync(selection, call.Aborted)
                )
            )
            .AsOf()
            .BySiteAndForm()
            .Produces<CompletionReport>()
            .WithSummary("Completion by site, visit and instrument");

        study
            .MapGet("/scores", (ApiCall call, ScoreQueries scores) =>
                call.ListAsync((selection, paging) => scores.ListAsync(selection, paging, call.Aborted))
            )
            .AsOf()
            .BySiteAndForm()
            .Paged<ScoreItem>()
            .WithSummary("The scores of each current submission");

        study
            .MapGet("/scores/summary", (ApiCall call, ScoreQueries scores) =>
                call.SelectAsync<Page<ScoreSummary>>(async selection =>
                    await scores.SummaryAsync(selection, call.Aborted)
                )
            )
            .AsOf()
            .BySiteAndForm()
            .Produces<Page<ScoreSummary>>()
            .WithSummary("The mean and SD of each scale at each visit");

        study
            .MapGet("/deviations", (ApiCall call, DeviationQuery deviations) => call.ListAsync(
                    async (selection, paging) =>
                    {
                        var (badState, badKind, badSeverity) = (
                            call.Query("state", out DeviationState? state),
                            call.Query("kind", out DeviationKind? kind),
                            call.Query("severity", out Severity? severity)
                        );
                        return badState
                            ?? badKind
                            ?? badSeverity
                            ?? await deviations.ListAsync(selection, new(state, kind, severity), paging, call.Aborted);
                    }
                ))
            .AsOf()
            .BySiteAndForm()
            .WithQuery("state", "Only this state. Retracted ones are listed only when asked for.")
            .WithQuery("kind", "Only this kind.")
            .WithQuery("severity", "minor or major.")
            .Paged<DeviationItem>()
            .WithSummary("Deviations, newest first");

        study
            .MapGet("/worklist", (ApiCall call, WorklistQuery worklist) =>
                call.ListAsync(
                    async (selection, paging) =>
                        call.Query("days", out var days)
                        ?? await worklist.ListAsync(selection, days ?? WorklistQuery.DefaultDays, paging, call.Aborted)
                )
            )
            .AsOf()
            .BySiteAndForm()
            .WithQuery(
                "days",
                $"How far to look ahead: {WorklistQuery.DefaultDays} by default.",
                JsonSchemaType.Integer
            )
            .Paged<WorkItem>()
            .WithSummary("What is due, soonest deadline first");
    }
}
