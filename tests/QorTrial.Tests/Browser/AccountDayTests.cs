using OtpNet;
using QorTrial.Application.Access;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Browser;

[Collection<SharedBrowser>]
public sealed class AccountDayTests(BrowserSite site)
{
    [Fact]
    public async Task A_manager_invites_someone_who_joins_adds_an_authenticator_signs_in_and_is_removed()
    {
        var (study, email) = ((await site.NewStudyAsync()).Study, Person.NewEmail());
        await using var manager = await site.OpenAsync(null);
        await manager.GoAsync($"/studies/{study}/people");
        await SignInAsync(manager, (await Person.JoinAsync(site, new Grant(Role.Manager, study))).Email);
        await manager.FollowAsync("Invite a person");
        await manager.FillAsync("Full name", SeededStudy.Markup);
        await manager.FillAsync("Email address", email);
        await manager.ChooseAsync("At Seoul", "Coordinator");
        await manager.CheckAsync("invitation to a study");
        await manager.PressAsync("Create the link");
        await manager.CheckAsync("invitation link");

        await using var nurse = await site.OpenAsync(null);
        await nurse.GoAsync(await SecretAsync(manager));
        await nurse.FillAsync("New password", Person.Password);
        await nurse.FillAsync("The same again", Person.Password);
        await nurse.PressAsync("Create my account");
        await nurse.FollowAsync("Your account");
        await nurse.FollowAsync("Set up an authenticator");
        await nurse.FillAsync("Current password", Person.Password);
        await nurse.PressAsync("Continue");
        await nurse.CheckAsync("authenticator key");
        var totp = new Totp(
            Base32Encoding.ToBytes((await SecretAsync(nurse)).Replace(" ", "", StringComparison.Ordinal))
        );
        await nurse
            .Page.GetByLabel("Code", new() { Exact = true })
            .FillAsync(totp.ComputeTotp(site.Clock.GetUtcNow().UtcDateTime));
        await nurse.PressAsync("Turn it on");

        await nurse.PressAsync("Sign out");
        await SignInAsync(nurse, email);
        await nurse.FillAsync("Code", totp.ComputeTotp(site.Clock.GetUtcNow().UtcDateTime.AddSeconds(30)));
        await nurse.PressAsync("Sign in");
        await nurse.SeesAsync("Nothing is due");

        await manager.FollowAsync("Done");
        await manager.CheckAsync("people of a study");
        await manager.FollowAsync(SeededStudy.Markup);
        await manager.PressAsync("Remove from the study");
        await manager.SeesAsync("have changed");
        await nurse.GoAsync($"/studies/{study}/worklist", 403);
    }

    private static Task<string> SecretAsync(Tab tab) => tab.Page.Locator("pre.secret").InnerTextAsync();

    private static async Task SignInAsync(Tab tab, string email)
    {
        await tab.FillAsync("Email address", email);
        await tab.FillAsync("Password", Person.Password);
        await tab.PressAsync("Sign in");
    }
}
