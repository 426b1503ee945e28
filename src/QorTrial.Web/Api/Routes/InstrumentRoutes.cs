using Microsoft.OpenApi;
using QorTrial.Application.Scores;
using QorTrial.Application.Tables;
using QorTrial.Application.Wording;

namespace QorTrial.Web.Api.Routes;

internal static class InstrumentRoutes
{
    public static void Map(RouteGroupBuilder study)
    {
        study
            .MapPut("/wording/{instrument}/{language}", (ApiCall call) =>
                call.SendTableAsync(
                    (file, options) =>
                        new PublishWording(
                            call.Caller,
                            call.Route("study"),
                            call.Route("instrument"),
                            call.Route("language"),
                            file,
                            options
                        )
                )
            )
            .TakesTable()
            .Produces<WordingReceipt>()
            .WithSummary("Load an instrument's wording in one language, as a table of item, code and text");

        study
            .MapGet("/wording", (ApiCall call, WordingQueries queries) => call.ReadAsync(queries.ListAsync))
            .Produces<WordingList>()
            .WithSummary("List the wording that is loaded");

        study
            .MapGet("/wording/{instrument}/{language}", (ApiCall call, WordingQueries queries) =>
                call.ReadAsync(async scope =>
                    call.Query("version", out var version)
                    ?? (
                        await queries.GetAsync<IWordingVersion>(
                            scope,
                            call.Route("instrument"),
                            call.Route("language"),
                            version
                        )
                    ).Select(object (found) => found)
                )
            )
            .WithQuery("version", "The latest by default.", JsonSchemaType.Integer)
            .Produces<WordingPublished>()
            .WithSummary(
                "A questionnaire's questions, and their options in display order. A form has texts in the place of items"
            );

        study
            .MapGet("/participants/{id}/explanations", (ApiCall call, ExplanationQuery query) =>
                call.ReadAsync(scope =>
                    query.ListAsync(
                        scope,
                        call.Route("id"),
                        call.Query("visit"),
                        call.Query("instrument"),
                        call.Query("submission"),
                        call.Aborted
                    )
                )
            )
            .AsOf()
            .WithQuery("visit", "Only this visit.")
            .WithQuery("instrument", "Only this instrument.")
            .WithQuery("submission", "Only this submission, even if it is superseded or voided.")
            .Produces<ExplainedSubmissions>()
            .WithSummary("How each of a participant's forms was scored");
    }

    /// <summary>The body is a table, and the query takes what <see cref="TableOptions.Parse"/> reads.</summary>
    public static RouteHandlerBuilder TakesTable(this RouteHandlerBuilder route) =>
        TableOptions.Described.Aggregate(route.Takes<string>("text/csv"), (described, option) =>
            described.WithQuery(option.Name, $"{option.Description} ({option.Value})")
        );
}
