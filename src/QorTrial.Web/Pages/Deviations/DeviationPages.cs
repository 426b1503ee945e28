using QorTrial.Application.Access;
using QorTrial.Application.Deviations;
using QorTrial.Domain;
using QorTrial.Domain.Deviations;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Participants.Commands;
using QorTrial.Domain.Protocols;
using QorTrial.Web.Pages.Casebooks;

namespace QorTrial.Web.Pages.Deviations;

internal static class DeviationPages
{
    public static void Map(RouteGroupBuilder study)
    {
        study.MapPastPage("/deviations", ListAsync);

        var participant = study.MapGroup(CasebookRouting.Prefix);
        participant.MapChange(
            "/deviations",
            (_, casebook) => NewDeviationPage.Of(casebook),
            (call, casebook) =>
            {
                var form = call.Form;
                form.Expect(BasisOf(casebook));
                return new RecordDeviation(
                    form.Required("description"),
                    form.Required("severity") == "major" ? Severity.Major : Severity.Minor,
                    form.Text("visit"),
                    form.OptionalDate("occurredOn")
                );
            },
            "The deviation was recorded."
        );

        var one = participant.MapGroup("/deviations/{deviation}");
        one.MapPastPage("", async call => (await FindAsync(call, Right.Read)).Select(DeviationPage.Of));
        MapStep(
            one,
            "/acknowledgement",
            AcknowledgementPage.Of,
            (id, form) => new AcknowledgeDeviation(id, form.Text("note")),
            "The deviation is acknowledged."
        );
        MapStep(
            one,
            "/resolution",
            ResolutionPage.Of,
            (id, form) =>
                new ResolveDeviation(id, form.Required("cause"), form.Required("action"), form.Text("reason")),
            "The deviation is resolved."
        );
        MapStep(
            one,
            "/retraction",
            RetractionPage.Of,
            (id, form) => new RetractDeviation(id, form.Required("reason")),
            "The deviation was taken back."
        );
    }

    /// <summary>Changes with each deviation that is recorded by hand, so that a form sent twice records one.</summary>
    public static string BasisOf(Casebook casebook) =>
        $"{casebook.Participant.Deviations.Count(deviation => deviation.Finding.Kind == DeviationKind.Manual)}";

    private static void MapStep(
        RouteGroupBuilder one,
        string path,
        Func<DeviationItem, PageResult> page,
        Func<string, FormInput, DeviationCommand> commandOf,
        string done
    ) =>
        one.MapForm(
            path,
            async call => (await FindAsync(call, Right.Enter)).Select(page),
            async call =>
                await (await FindAsync(call, Right.Enter)).Then(async item =>
                    (await call.ChangeAsync(item.Participant, commandOf(item.Id, call.Form))).Select(_ =>
                        call.Done(call.DeviationLink(item.Participant, item.Id), done)
                    )
                ),
            Right.Enter
        );

    private static async Task<Outcome<DeviationItem>> FindAsync(PageCall call, Right right)
    {
        var found = await call.CasebookAsync(right);
        return found.IsRefused ? found.Refusal
            : found.Value.Participant.Deviations.Find(deviation => deviation.Id == call.Route("deviation")) is { } one
                ? DeviationItem.Of(found.Value.Participant, one)
            : Refusal.NotFound("deviation", "This participant has no such deviation.");
    }

    private static async Task<Outcome<PageResult>> ListAsync(PageCall call)
    {
        var (badState, badKind, badSeverity) = (
            call.Query("state", out DeviationState? state),
            call.Query("kind", out DeviationKind? kind),
            call.Query("severity", out Severity? severity)
        );
        return badState
            ?? badKind
            ?? badSeverity
            ?? (
                await call.ListAsync(
                    (selection, paging) =>
                        call.Service<DeviationQuery>()
                            .ListAsync(selection, new(state, kind, severity), paging, call.Aborted)
                )
            ).Select(DeviationsPage.Of);
    }
}
