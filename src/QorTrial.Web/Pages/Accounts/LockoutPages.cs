using QorTrial.Application.Lockouts;
using QorTrial.Domain;

namespace QorTrial.Web.Pages.Accounts;

/// <summary>Where the notice of a lockout leads an admin.</summary>
internal static class LockoutPages
{
    public static void Map(RouteGroupBuilder pages) => pages.MapForm("/lockouts", ShowAsync, MarkSeenAsync);

    private static async Task<Outcome<PageResult>> ShowAsync(PageCall call)
    {
        var log = call.Service<LockoutLog>();
        var found = await call.Paging().Then(paging => log.ListAsync(call.Caller, paging, call.Aborted));
        var unseen = await log.UnseenAsync(call.Caller, call.Aborted);
        return found.Select(list => PageResult.Of<LockoutsPage>(new { List = list, Unseen = unseen }));
    }

    private static async Task<Outcome<PageResult>> MarkSeenAsync(PageCall call) =>
        await call.Service<LockoutLog>().MarkSeenAsync(call.Caller, call.Form.Text("newest") ?? "", call.Aborted)
        ?? (Outcome<PageResult>)call.Done("/lockouts", "They are marked as seen, for you alone.");
}
