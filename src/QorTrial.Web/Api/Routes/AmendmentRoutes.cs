using System.Text;
using NodaTime;
using QorTrial.Application.Studies;
using QorTrial.Application.Views;
using QorTrial.Domain.Definitions;

namespace QorTrial.Web.Api.Routes;

internal static class AmendmentRoutes
{
    /// <summary>
    /// A protocol grows when it is written as a JSON string: up to threefold if every accent is escaped.
    /// </summary>
    private static readonly RequestBody.Limit WithProtocol = new(3 * DefinitionText.MostProtocolBytes);

    public static void Map(RouteGroupBuilder study)
    {
        study
            .MapPost("/amendments", (ApiCall call) =>
                call.SendJsonAsync(
                    (Amendment body) =>
                        new PublishAmendment(
                            call.Caller,
                            call.Route("study"),
                            Encoding.UTF8.GetBytes(body.Protocol),
                            body.Reason
                        ),
                    201
                )
            )
            .WithMetadata(WithProtocol)
            .Takes<Amendment>()
            .Produces<StudySummary>(201)
            .WithSummary("Publish a new protocol version");

        study
            .MapGet("/amendments", (ApiCall call, StudyQueries queries) =>
                call.ReadAsync<Page<ProtocolVersion>>(async scope => await queries.VersionsAsync(scope, call.Aborted))
            )
            .AsOf()
            .Produces<Page<ProtocolVersion>>()
            .WithSummary("The protocol versions, and which site adopted each when");

        study
            .MapPost("/amendments/preview", (ApiCall call) =>
                call.SendJsonAsync(
                    (Proposal body) =>
                        new PreviewAmendment(
                            call.Caller,
                            call.Route("study"),
                            body.Protocol is null ? null : Encoding.UTF8.GetBytes(body.Protocol),
                            body.Version,
                            body.Site,
                            body.From
                        ),
                    200
                )
            )
            .WithMetadata(WithProtocol)
            .Takes<Proposal>()
            .Produces<AmendmentPreview>()
            .WithSummary("Whose windows, deviations and queries a draft or a version would change; stores nothing");

        study
            .MapPost("/adoptions", (ApiCall call) =>
                call.SendJsonAsync(
                    (NewAdoption body) =>
                        new AdoptAmendment(
                            call.Caller,
                            call.Route("study"),
                            body.Site,
                            body.Version,
                            body.From,
                            body.Note
                        ),
                    200
                )
            )
            .Takes<NewAdoption>()
            .Produces<StudySummary>()
            .WithSummary("Record that a site works by a version from a date on");
    }

    private sealed record Amendment(string Reason, string Protocol);

    private sealed record Proposal(
        string? Protocol = null,
        int? Version = null,
        string? Site = null,
        LocalDate? From = null
    );

    private sealed record NewAdoption(string Site, int Version, LocalDate From, string? Note = null);
}
