using QorTrial.Application.Access;
using QorTrial.Application.Alerts.Contacts;
using QorTrial.Domain;
using QorTrial.Web.Pages.Casebooks;

namespace QorTrial.Web.Pages.Links;

/// <summary>Where a participant's reminders, and the links in them, are sent.</summary>
internal static class ContactPages
{
    public static void Map(RouteGroupBuilder study) =>
        study.MapForm(CasebookRouting.Prefix + "/contact", ShowAsync, SaveAsync, Right.Enter);

    private static async Task<Outcome<PageResult>> ShowAsync(PageCall call) =>
        (await call.Service<ContactQuery>().GetAsync(call.Scope, call.Route("id"), call.Aborted)).Select(
            ContactPage.Of
        );

    private static async Task<Outcome<PageResult>> SaveAsync(PageCall call)
    {
        var details = call.Form.Flag("erase")
            ? null
            : new ContactDetails(call.Form.Required("email"), call.Form.Text("language"));
        return (
            await call.SendAsync(new ChangeContact(call.Caller, call.Scope.StudyId, call.Route("id"), details))
        ).Select(receipt =>
            call.Done(
                call.ParticipantLink(call.Route("id")),
                receipt.HasEmail
                    ? $"The contact details were saved. {receipt.Warning}".TrimEnd()
                    : "The contact details were erased."
            )
        );
    }
}
