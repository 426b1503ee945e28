using Microsoft.AspNetCore.Http.HttpResults;
using QorTrial.Application.Audit;
using QorTrial.Application.Audit.Checks;
using QorTrial.Application.Audit.Sealing;
using QorTrial.Application.Past;
using QorTrial.Application.Sealing;
using QorTrial.Application.Views;
using QorTrial.Domain;
using QorTrial.Trial.Studies;

namespace QorTrial.Web.Api.Routes;

internal static class AuditRoutes
{
    public static void Map(RouteGroupBuilder api, RouteGroupBuilder study)
    {
        api.MapGet("/audit/trail", async (ApiCall call, AuditTrail trail) =>
                ApiCall.Answer(
                    await call.Paging()
                        .Then(paging =>
                            FilterOf(call)
                                .Then(filter => trail.OfServerAsync(call.Caller, filter, paging, call.Aborted))
                        )
                )
            )
            .Filtered()
            .WithTags("Audit")
            .WithSummary("What happened to accounts, and what was refused outside any study");

        api.MapGet("/audit/verification", async (ApiCall call, StoreCheck check) =>
                ApiCall.Answer(await check.VerifyServerAsync(call.Caller, call.Aborted))
            )
            .Produces<Verification>()
            .WithTags("Audit")
            .WithSummary("Check the chains and seals of accounts, sign-ins and refusals outside any study");

        api.MapGet("/audit/export", (ApiCall call, AuditExport export) =>
                ApiCall.Answer(
                    export.OfServer(call.Caller, call.Aborted).Select(write => Download(Streams.Server, write))
                )
            )
            .Produces<AuditEntry>(contentType: AuditExport.ContentType)
            .WithTags("Audit")
            .WithSummary("Every event outside any study, one a line, for verification elsewhere");

        api.MapPost("/audit/seals", (ApiCall call) =>
                call.SendAsync<Seal>(_ => new IssueSeal(call.Caller, Streams.Server), 201)
            )
            .Produces<Seal>(201)
            .WithTags("Audit")
            .WithSummary("Seal the history outside any study");

        api.MapGet("/audit/seals", async (ApiCall call, Seals seals) =>
                ApiCall.Answer(
                    await call.Paging()
                        .Then(paging => seals.ListAsync(SealedHistory.OfServer(call.Caller), paging, call.Aborted))
                )
            )
            .Paged<Seal>()
            .WithTags("Audit")
            .WithSummary("The server's copies of its seals of the history outside any study");

        api.MapPost("/audit/redactions", (ApiCall call) =>
                call.SendJsonAsync((RedactionOrder order) => new RedactText(call.Caller, null, order), 201)
            )
            .Takes<RedactionOrder>()
            .Produces<Redaction>(201)
            .WithTags("Audit")
            .WithSummary("Remove free text from an event outside any study");

        study
            .MapGet("/participants/{id}/history", (ApiCall call, AuditQueries audit) =>
                call.ReadAsync(scope =>
                    call.Paging().Then(paging => audit.HistoryAsync(scope, call.Route("id"), paging, call.Aborted))
                )
            )
            .Paged<AuditEntry>()
            .WithSummary("A participant's events, as they are stored");

        study
            .MapGet("/audit/trail", (ApiCall call, AuditTrail trail) =>
                call.ListAsync(
                    (selection, paging) =>
                        FilterOf(call).Then(filter => trail.ListAsync(selection, filter, paging, call.Aborted))
                )
            )
            .BySite()
            .WithQuery("participant", "Only this participant.")
            .Filtered()
            .WithSummary("The audit trail, in sentences");

        study
            .MapGet("/audit/verification", (ApiCall call, StoreCheck check) =>
                call.ReadAsync(scope => check.VerifyAsync(scope, call.Aborted))
            )
            .Produces<Verification>()
            .WithSummary("Check the study's chains, seals and read models");

        study
            .MapGet("/audit/export", (ApiCall call, AuditExport export) =>
                call.SelectAsync(selection =>
                    Task.FromResult<Outcome<PushStreamHttpResult>>(
                        Download(selection.Scope.StudyId, body => export.WriteAsync(selection, body, call.Aborted))
                    )
                )
            )
            .BySite()
            .Produces<AuditEntry>(contentType: AuditExport.ContentType)
            .WithSummary("Every event, one a line, for verification elsewhere");

        study
            .MapPost("/audit/seals", (ApiCall call) =>
                call.SendAsync<Seal>(_ => new IssueSeal(call.Caller, call.Route("study")), 201)
            )
            .Produces<Seal>(201)
            .WithSummary("Seal the history so far");

        study
            .MapGet("/audit/seals", (ApiCall call, Seals seals) =>
                call.ReadAsync(scope => call.Paging().Then(paging => seals.ListAsync(scope, paging, call.Aborted)))
            )
            .Paged<Seal>()
            .WithSummary("The server's copies of its seals");

        study
            .MapPost("/audit/redactions", (ApiCall call) =>
                call.SendJsonAsync(
                    (RedactionOrder order) => new RedactText(call.Caller, call.Route("study"), order),
                    201
                )
            )
            .Takes<RedactionOrder>()
            .Produces<Redaction>(201)
            .WithSummary("Remove free text that was entered by mistake");

        MapCuts(study.MapGroup("/cuts"));
    }

    private static void MapCuts(RouteGroupBuilder cuts)
    {
        cuts.MapPost("", (ApiCall call) =>
                call.SendJsonAsync((NewDataCut cut) => new MakeDataCut(call.Caller, call.Route("study"), cut), 201)
            )
            .Takes<NewDataCut>()
            .Produces<DataCut>(201)
            .WithSummary("Freeze a moment under a name, and seal it");

        cuts.MapGet("", (ApiCall call, DataCuts known) =>
                call.ReadAsync<Page<DataCut>>(async scope => await known.ListAsync(scope, call.Aborted))
            )
            .Produces<Page<DataCut>>()
            .WithSummary("The data cuts, oldest first");

        cuts.MapGet("/{name}/seal", (ApiCall call, DataCuts known) =>
                call.ReadAsync(scope => known.SealAsync(scope, call.Route("name"), call.Aborted))
            )
            .Produces<Seal>()
            .WithSummary("A data cut's seal");

        cuts.MapGet("/comparison", (ApiCall call, CutComparison comparison) =>
                call.SelectAsync(selection =>
                    call.Paging()
                        .Then(paging =>
                            comparison.CompareAsync(
                                selection,
                                call.Query("from"),
                                call.Query("to"),
                                paging,
                                call.Aborted
                            )
                        )
                )
            )
            .WithQuery("from", "A cut's name, an instant or a sequence.")
            .WithQuery("to", "The same; the present by default.")
            .BySite()
            .Paged<Difference>()
            .Produces<Comparison>()
            .WithSummary("What is new, corrected, withdrawn or removed between two cuts");
    }

    private static RouteHandlerBuilder Filtered(this RouteHandlerBuilder route) =>
        route
            .WithQuery("actor", "An account's name or id, or `system`.")
            .WithQuery("type", "An event's name.")
            .WithQuery("from", "A date or a time. Without an offset it is local to `site`, or else UTC.")
            .WithQuery("until", "The same. Both ends count.")
            .WithQuery("order", "`newest` first, the default, or `oldest`.")
            .Paged<TrailEntry>();

    private static Outcome<TrailFilter> FilterOf(ApiCall call) =>
        call.Query("order", out Order? order)
        ?? (Outcome<TrailFilter>)
            new TrailFilter(
                call.Query("participant"),
                call.Query("actor"),
                call.Query("type"),
                call.Query("from"),
                call.Query("until"),
                order == Order.Oldest
            );

    private static PushStreamHttpResult Download(string study, Func<Stream, Task> write) =>
        TypedResults.Stream(write, AuditExport.ContentType, AuditFiles.ExportOf(study));

    private enum Order
    {
        Newest,
        Oldest,
    }
}
