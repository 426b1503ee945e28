using QorTrial.Application.Deviations;
using QorTrial.Domain.Participants.Commands;

namespace QorTrial.Web.Api.Routes;

internal static class DeviationRoutes
{
    public static void Map(RouteGroupBuilder study)
    {
        var one = study.MapGroup("/deviations/{deviation}");
        one.MapMatter<Acknowledgement, DeviationItem>("/acknowledgement", "Acknowledge a deviation", (call, body) =>
            new AcknowledgeDeviation(call.Route("deviation"), body.Note)
        );
        one.MapMatter<CauseAndAction, DeviationItem>(
            "/resolution",
            "Resolve a deviation, with its cause and the action taken",
            (call, body) => new ResolveDeviation(call.Route("deviation"), body.Cause, body.Action, body.Reason)
        );
        one.MapMatter<Retraction, DeviationItem>(
            "/retraction",
            "Take back a manual deviation that was recorded in error",
            (call, body) => new RetractDeviation(call.Route("deviation"), body.Reason)
        );
    }

    private sealed record Acknowledgement(string? Note = null);

    private sealed record CauseAndAction(string Cause, string Action, string? Reason = null);

    private sealed record Retraction(string Reason);
}
