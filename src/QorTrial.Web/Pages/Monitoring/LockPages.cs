using QorTrial.Application.Access;
using QorTrial.Application.Studies;
using QorTrial.Domain;
using QorTrial.Domain.Participants.Commands;
using QorTrial.Web.Pages.Casebooks;

namespace QorTrial.Web.Pages.Monitoring;

/// <summary>Each form states the end that it wants, so one that is sent twice cannot undo itself.</summary>
internal static class LockPages
{
    public static void Map(RouteGroupBuilder study)
    {
        var one = study.MapGroup(CasebookRouting.Prefix);
        one.MapChange(
            "/lock",
            (_, casebook) => RecordLockPage.Of((casebook, true)),
            (call, _) => new LockRecord(call.Form.Required("reason")),
            "The record is locked.",
            Right.Manage
        );
        one.MapChange(
            "/unlock",
            (_, casebook) => RecordLockPage.Of((casebook, false)),
            (call, _) => new UnlockRecord(call.Form.Required("reason")),
            "The record is unlocked.",
            Right.Manage
        );

        study.MapForm(
            "/lock",
            call => Task.FromResult<Outcome<PageResult>>(PageResult.Of<StudyLockPage>()),
            async call =>
            {
                var locked = call.Form.Required("locked") == "true";
                return (
                    await call.SendAsync(
                        new SetStudyLock(call.Caller, call.Scope.StudyId, locked, call.Form.Required("reason"))
                    )
                ).Select(_ => call.Done(call.Link("lock"), locked ? "The study is locked." : "The study is unlocked."));
            },
            Right.Manage
        );
    }
}
