using NodaTime;
using QorTrial.Application.Access;
using QorTrial.Application.Storage;
using QorTrial.Web.Pages.Kit;

namespace QorTrial.Web.Pages.Accounts;

/// <summary>How the account pages write and read passwords, codes and roles.</summary>
internal static class AccountFields
{
    /// <summary>Exactly as typed, spaces and all.</summary>
    public static string Password(this PageCall call, string name) =>
        call.Form.Posted[name].FirstOrDefault() is { Length: > 0 } password
            ? password
            : call.Form.Fail(name, "This is required.", "");

    public static string NewPassword(this PageCall call) =>
        call.Password("password") is var password && password != (call.Form.Posted["again"].FirstOrDefault() ?? "")
            ? call.Form.Fail("again", "The two passwords differ.", "")
            : password;

    public static string? Code(this PageCall call) =>
        call.Form.Text("code") is { } code ? FormInput.Narrow(code) : null;

    public static string ValueOf(Grant grant) => $"{grant.Role.Name()}/{grant.Study}/{grant.Site}";

    /// <summary>The ticked roles, of those that the page offers.</summary>
    public static List<Grant> Roles(this PageCall call, IEnumerable<Grant> offered, string name = "roles")
    {
        var ticked = call.Form.All(name).ToHashSet();
        return [.. offered.Where(grant => ticked.Contains(ValueOf(grant)))];
    }

    public static List<Grant> SomeRoles(this PageCall call, IEnumerable<Grant> offered) =>
        call.Roles(offered) is { Count: > 0 } roles
            ? roles
            : call.Form.Fail<List<Grant>>("grants", "Tick at least one role.", []);

    /// <summary>Accounts belong to no site, so their times are in UTC.</summary>
    public static string Time(Instant at) => $"{Words.Time(at, DateTimeZone.Utc)} UTC";
}
