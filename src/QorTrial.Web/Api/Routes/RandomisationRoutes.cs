using QorTrial.Application.Access;
using QorTrial.Application.Allocation;
using QorTrial.Application.Participants;
using QorTrial.Application.Studies;
using QorTrial.Domain.Allocation;
using QorTrial.Domain.Participants.Commands;

namespace QorTrial.Web.Api.Routes;

internal static class RandomisationRoutes
{
    public static void Map(RouteGroupBuilder study)
    {
        MapDesign(study.MapGroup("/randomisation"));
        MapArms(study);
        MapParticipant(study.MapGroup("/participants/{id}"));
    }

    private static void MapDesign(RouteGroupBuilder randomisation)
    {
        randomisation
            .MapPut("/design", (ApiCall call) =>
                call.SendJsonAsync(
                    (DesignChoice choice) => new SetDesign(call.Caller, call.Route("study"), choice),
                    200
                )
            )
            .Takes<DesignChoice>()
            .Produces<DesignReceipt>()
            .WithSummary("Set the block sizes or the probability; the server draws the seed");

        randomisation
            .MapPut("/list", (ApiCall call) =>
                call.SendTableAsync((file, options) => new UploadList(call.Caller, call.Route("study"), file, options))
            )
            .WithMetadata(new RequestBody.Limit(ListFile.MostBytes))
            .TakesTable()
            .Produces<DesignReceipt>()
            .WithSummary("Upload the whole allocation list, as a table of arm and a column for each stratum");

        randomisation
            .MapGet("/design", (ApiCall call, DesignQuery query) =>
                call.ReadAsync(scope => query.GetAsync(scope, call.Aborted), Right.Design)
            )
            .Produces<DesignView>()
            .WithSummary("The design without its seed, or how far the list has been used");

        randomisation
            .MapPost("/simulations", (ApiCall call) =>
                call.ReadJsonAsync(
                    (StudyScope scope, Simulation body) =>
                        DesignQuery.Simulate(
                            scope,
                            new(body.BlockSizes, body.Probability),
                            body.Participants,
                            call.Aborted
                        ),
                    Right.Design
                )
            )
            .Takes<Simulation>()
            .Produces<SimulatedDesign>()
            .WithSummary("The imbalance and the predictability that a design would give; stores nothing");
    }

    private static void MapArms(RouteGroupBuilder study)
    {
        study
            .MapGet("/randomisation/allocations", (ApiCall call, AllocationQueries queries) =>
                call.ReadAsync(
                    scope =>
                        call.Paging()
                            .Then(paging =>
                                queries.ListAsync(scope, call.Query("site"), paging, newestFirst: false, call.Aborted)
                            ),
                    Right.SeeArms
                )
            )
            .BySite()
            .Paged<AllocationItem>()
            .WithSummary("Who is in which arm, by number");

        study
            .MapGet("/randomisation/balance", (ApiCall call, AllocationQueries queries) =>
                call.SelectAsync(selection => queries.BalanceAsync(selection, call.Aborted))
            )
            .AsOf()
            .BySite()
            .Produces<Balance>()
            .WithSummary("How many people each arm has, in all and by stratum");

        study
            .MapPost("/unblinding", (ApiCall call) =>
                call.SendJsonAsync(
                    (Unblinding body) => new UnblindStudy(call.Caller, call.Route("study"), body.Reason),
                    200
                )
            )
            .Takes<Unblinding>()
            .Produces<StudySummary>()
            .WithSummary("Unblind the locked study, for good");
    }

    private static void MapParticipant(RouteGroupBuilder participant)
    {
        participant
            .MapPost("/randomisation", (ApiCall call) =>
                call.SendJsonAsync(
                    (RandomisationRequest body) =>
                        new RandomiseParticipant(call.Caller, call.Route("study"), call.Route("id"), body),
                    201
                )
            )
            .Takes<RandomisationRequest>()
            .Produces<RandomisationReceipt>(201)
            .WithSummary("Randomise the participant, or record the arm that another system gave them");

        participant.MapCommand<MarkRandomisationInError, ParticipantView>(
            "/randomisation/error",
            "Mark the randomisation as made in error; the participant stays in their arm"
        );

        participant
            .MapPost("/unblinding", (ApiCall call) =>
                call.SendJsonAsync(
                    (BreakBlind body) =>
                        new UnblindParticipant(call.Caller, call.Route("study"), call.Route("id"), body),
                    200
                )
            )
            .Takes<BreakBlind>()
            .Produces<EmergencyArm>()
            .WithSummary("Break the blind for one participant, in an emergency");
    }

    private sealed record Unblinding(string Reason);

    /// <param name="Participants">The trial's size. By default the protocol's target, or else 200.</param>
    private sealed record Simulation(
        IReadOnlyList<int>? BlockSizes = null,
        decimal? Probability = null,
        int? Participants = null
    );
}
