using QorTrial.Application.Access;
using QorTrial.Application.Allocation;
using QorTrial.Application.Participants;
using QorTrial.Application.Views;
using QorTrial.Domain;
using QorTrial.Domain.Participants.Commands;
using QorTrial.Web.Pages.Casebooks;

namespace QorTrial.Web.Pages.Unblinding;

/// <summary>Breaking the blind: for one participant in an emergency, and for the whole study at its end.</summary>
internal static class UnblindingPages
{
    private const int MostToPickFrom = 10;

    public static void Map(RouteGroupBuilder study)
    {
        study.MapPage("/emergency", PickAsync, Right.BreakBlind);
        study.MapForm(
            $"{CasebookRouting.Prefix}/unblinding",
            async call => (await call.CasebookAsync(Right.BreakBlind)).Select(EmergencyReasonPage.Of),
            BreakAsync,
            Right.BreakBlind
        );
        study.MapForm(
            "/unblinding",
            call =>
                Task.FromResult(
                    call.Scope.Study.RefuseUnlessRandomised()
                        ?? (Outcome<PageResult>)PageResult.Of<StudyUnblindingPage>()
                ),
            UnblindStudyAsync,
            Right.Manage
        );
    }

    /// <summary>
    /// A whole id is looked up in the participant's own record, so it works even while the lists lag.
    /// </summary>
    private static async Task<Outcome<PageResult>> PickAsync(PageCall call)
    {
        var typed = call.Query("q")?.Trim() is { Length: > 0 } text ? text : null;
        if (
            typed is not null
            && await call.Service<ParticipantQueries>().CasebookAsync(call.Scope, typed, call.Aborted)
                is { Value: { } found }
        )
        {
            return PageResult.Redirect(call.ParticipantLink(found.Participant.Id, "unblinding"));
        }

        var matches = await call.ListAsync(
            (selection, paging) =>
                call.Service<AllocationQueries>().SearchAsync(selection, typed, paging, call.Aborted),
            MostToPickFrom
        );
        return matches.Select(PageResult.Cascading<EmergencyPickPage, Page<RandomisedItem>>);
    }

    /// <summary>
    /// The arm is the answer to this post, with no redirect, so that it is in no address and no cookie. Sending the
    /// form again is another unblinding, and is recorded as one.
    /// </summary>
    private static async Task<Outcome<PageResult>> BreakAsync(PageCall call) =>
        await (await call.CasebookAsync(Right.BreakBlind)).Then(async casebook =>
        {
            var command = new BreakBlind(call.Form.Required("reason"));
            var shown = await call.SendAsync(
                new UnblindParticipant(call.Caller, call.Scope.StudyId, casebook.Participant.Id, command)
            );
            return shown.Select(arm => EmergencyArmPage.Of((casebook, arm.Label)));
        });

    private static async Task<Outcome<PageResult>> UnblindStudyAsync(PageCall call)
    {
        var request = new UnblindStudy(call.Caller, call.Scope.StudyId, call.Form.Required("reason"));
        if (!call.Form.Flag("final"))
        {
            call.Form.Fail("final", "Tick the box to confirm this.", false);
        }

        return (await call.SendAsync(request)).Select(_ =>
            call.Done(call.Link("randomisation"), "The study is unblinded.")
        );
    }
}
