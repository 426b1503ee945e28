using NodaTime;
using QorTrial.Application.Deviations;
using QorTrial.Application.Participants;
using QorTrial.Domain.Participants.Commands;
using QorTrial.Domain.Schedules;

namespace QorTrial.Web.Api.Routes;

internal static class ParticipantRoutes
{
    public static void Map(RouteGroupBuilder participants)
    {
        participants
            .MapPost("", (ApiCall call) =>
                call.SendJsonAsync(
                    (Screen screen) => new ChangeParticipant(call.Caller, call.Route("study"), screen.Id, screen),
                    201
                )
            )
            .Takes<Screen>()
            .Produces<ParticipantView>(201)
            .WithSummary("Screen a person, or an excluded one again");

        participants
            .MapGet("", (ApiCall call, ParticipantQueries queries) =>
                call.ListAsync(
                    async (selection, paging) =>
                        call.Query("status", out ParticipantStatus? status)
                        ?? await queries.ListAsync(selection, status, paging, call.Aborted)
                )
            )
            .AsOf()
            .BySite()
            .WithQuery("status", "Only this status.")
            .Paged<ParticipantItem>()
            .WithSummary("List the participants");

        var one = participants.MapGroup("/{id}");
        one.MapGet("", (ApiCall call, ParticipantQueries queries) =>
                call.ReadAsync(scope => queries.GetAsync(scope, call.Route("id"), call.Aborted))
            )
            .AsOf()
            .Produces<ParticipantView>()
            .WithSummary("A participant, with the status of each form");

        one.MapPut("/milestones/{name}", (ApiCall call) =>
                call.SendJsonAsync(
                    (Milestone body) =>
                        Change(call, new SetMilestone(call.Route("name"), body.Date, body.Planned, body.Reason)),
                    200
                )
            )
            .Takes<Milestone>()
            .Produces<ParticipantView>()
            .WithSummary("Plan, confirm or move a milestone");

        one.MapCommand<Enroll, ParticipantView>("/enrollment", "Record consent, and enrol");
        one.MapCommand<RecordFields, ParticipantView>("/fields", "Record or correct fields");
        one.MapCommand<CorrectEntryDates, ParticipantView>(
            "/date-corrections",
            "Correct the date of screening, consent or enrollment"
        );
        one.MapCommand<GiveConsent, ParticipantView>("/consents", "Record consent given again, after an amendment");
        one.MapCommand<Move, ParticipantView>("/moves", "Move the participant to another site");
        one.MapCommand<CorrectId, ParticipantView>("/id-corrections", "Correct the participant's id");
        FormRoutes.Map(one);
        one.MapCommand<MarkMissed, ParticipantView>("/missed-visits", "Mark a visit's forms missed");
        one.MapCommand<ReverseMissedMark, ParticipantView>(
            "/missed-visits/reversal",
            "Take back a mark that was made in error"
        );
        one.MapCommand<Withdraw, ParticipantView>("/withdrawal", "Record a withdrawal");
        one.MapCommand<ReverseWithdrawal, ParticipantView>(
            "/withdrawal/reversal",
            "Take back a withdrawal that was entered in error"
        );
        one.MapCommand<Reinstate, ParticipantView>("/reinstatement", "Resume follow-up of someone who has come back");
        one.MapCommand<RecordDeviation, DeviationItem>("/deviations", "Record a deviation by hand", 201);
    }

    /// <summary>A route under a participant whose body is the command itself.</summary>
    public static void MapCommand<TCommand, TReceipt>(
        this RouteGroupBuilder participant,
        string path,
        string summary,
        int status = 200
    )
        where TCommand : ParticipantCommand =>
        participant.MapBody<TCommand, TReceipt>(path, summary, (_, command) => command, status);

    /// <summary>A route under a participant whose path and body make the command.</summary>
    public static void MapBody<TBody, TReceipt>(
        this RouteGroupBuilder participant,
        string path,
        string summary,
        Func<ApiCall, TBody, ParticipantCommand> commandOf,
        int status = 200
    )
        where TBody : class =>
        participant
            .MapPost(path, (ApiCall call) =>
                call.SendJsonAsync((TBody body) => Change(call, commandOf(call, body)), status)
            )
            .Takes<TBody>()
            .Produces<TReceipt>(status)
            .WithSummary(summary);

    /// <summary>A route under a deviation or the like, whose id and body make the command.</summary>
    public static void MapMatter<TBody, TReceipt>(
        this RouteGroupBuilder matter,
        string path,
        string summary,
        Func<ApiCall, TBody, MatterCommand> commandOf
    )
        where TBody : class =>
        matter
            .MapPost(path, (ApiCall call) =>
                call.SendJsonAsync(
                    (TBody body) => ChangeParticipant.About(call.Caller, call.Route("study"), commandOf(call, body)),
                    200
                )
            )
            .Takes<TBody>()
            .Produces<TReceipt>()
            .WithSummary(summary);

    private static ChangeParticipant Change(ApiCall call, ParticipantCommand command) =>
        new(call.Caller, call.Route("study"), call.Route("id"), command);

    private sealed record Milestone(LocalDate Date, bool Planned = false, string? Reason = null);
}
