using Microsoft.OpenApi;
using QorTrial.Application.Studies;
using QorTrial.Domain;
using QorTrial.Domain.Definitions;

namespace QorTrial.Web.Api.Routes;

internal static class StudyRoutes
{
    public static void Map(RouteGroupBuilder studies)
    {
        studies
            .MapPost("", (ApiCall call) =>
                call.SendAsync<StudySummary>(file => new CreateStudy(call.Caller, file), 201)
            )
            .WithMetadata(new RequestBody.Limit(DefinitionText.MostProtocolBytes))
            .Takes<string>("application/yaml")
            .Produces<StudySummary>(201)
            .WithSummary("Create a study from its protocol file, in YAML or JSON");

        studies
            .MapGet("", async (ApiCall call, StudyQueries queries) =>
                ApiCall.Answer(await call.Paging().Then(paging => queries.ListAsync(call.Caller, paging, call.Aborted)))
            )
            .Paged<StudySummary>()
            .WithSummary("List your studies");

        studies
            .MapGet("/{study}", (ApiCall call) =>
                call.ReadAsync(scope => Task.FromResult<Outcome<StudySummary>>(StudySummary.Of(scope.Study)))
            )
            .Produces<StudySummary>()
            .WithSummary("A study");

        studies
            .MapGet("/{study}/protocol", (ApiCall call, StudyQueries queries) =>
                call.ReadAsync(async scope =>
                    call.Query("version", out var version)
                    ?? (await queries.ProtocolAsync(scope, version, call.Aborted)).Select(file =>
                        Results.Text(file, "application/yaml; charset=utf-8")
                    )
                )
            )
            .WithQuery("version", "The latest by default.", JsonSchemaType.Integer)
            .Produces<string>(200, "application/yaml")
            .WithSummary("The protocol file, as it was given");
    }
}
