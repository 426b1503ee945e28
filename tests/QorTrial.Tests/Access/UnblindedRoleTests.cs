using System.Text.Json;
using Microsoft.Extensions.DependencyInjection;
using QorTrial.Application.Access;
using QorTrial.Application.Storage;
using QorTrial.Tests.Http;
using QorTrial.Tests.Pages;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Access;

/// <summary>Who may give an unblinded role, and to whom, by each way in which an account gets a role.</summary>
[Collection<SharedServer>]
public sealed class UnblindedRoleTests(TrialServer server)
{
    private const string Apart = "roles-kept-apart";

    public static TheoryData<Role> Unblinded => [Role.Statistician, Role.UnblindedCommittee, Role.Pharmacist];

    private Joining Joining => server.Services.GetRequiredService<Joining>();

    [Theory]
    [MemberData(nameof(Unblinded))]
    public async Task A_manager_neither_gives_nor_takes_an_unblinded_role(Role role)
    {
        var manager = await BlindStudyAsync();
        var grant = In(manager, role);
        var (blinded, unblinded) = (
            await Person.JoinAsync(server, In(manager, Role.Monitor)),
            await Person.JoinAsync(server, grant)
        );
        await Person.InviteAsync(server.Admin, Person.NewEmail(), grant);
        var invitation = Assert.Single(await manager.Items("invitations"))["id"];
        Func<Task<Reply>>[] attempts =
        [
            () => Invite(manager, Person.NewEmail(), grant),
            () => Change(manager, blinded.Id, [grant], [In(manager, Role.Monitor)]),
            () => Change(manager, unblinded.Id, [], [grant]),
            () => manager.Send(HttpMethod.Delete, $"/api/invitations/{invitation}", null),
        ];

        foreach (var attempt in attempts)
        {
            Assert.Contains("Only an admin", await attempt().Refused(403, "authorization"), StringComparison.Ordinal);
        }

        await Change(server.Admin, unblinded.Id, [], [grant]).Ok();
        await server.Admin.Send(HttpMethod.Delete, $"/api/invitations/{invitation}", null).Ok();
    }

    [Theory]
    [MemberData(nameof(Unblinded))]
    public async Task Whoever_has_or_had_an_unblinded_role_gets_no_blinded_one_until_the_study_is_unblinded(Role role)
    {
        var (manager, other) = (await BlindStudyAsync(), await BlindStudyAsync());
        var (person, monitor) = (await Person.JoinAsync(server, In(manager, role)), In(manager, Role.Monitor));

        await Change(manager, person.Id, [monitor]).Refused(409, "grant", Apart);
        await Change(server.Admin, person.Id, [monitor], [In(manager, role)]).Refused(409, "grant", Apart);
        await Change(server.Admin, person.Id, [], [In(manager, role)]).Ok();
        Assert.Contains(
            "Give the role to someone else",
            await Change(server.Admin, person.Id, [monitor]).Refused(409, "grant", Apart),
            StringComparison.Ordinal
        );
        await Invite(manager, person.Email.ToUpperInvariant(), monitor).Refused(409, "grants", Apart);
        await Change(server.Admin, person.Id, [In(other, Role.Monitor), In(manager, Role.Statistician)]).Ok();

        await manager.LockAndUnblind();
        await Change(manager, person.Id, [monitor]).Ok();
    }

    [Theory]
    [MemberData(nameof(Unblinded))]
    public async Task Whoever_holds_a_blinded_role_gets_no_unblinded_one(Role role)
    {
        var manager = await BlindStudyAsync();
        var (grant, committee) = (In(manager, role), In(manager, Role.Committee));
        var (person, roleless) = (
            await Person.JoinAsync(server, committee),
            await Person.JoinAsync(server, new Grant(Role.Admin))
        );

        await Change(server.Admin, person.Id, [grant]).Refused(409, "grant", Apart);
        await Change(server.Admin, (string)(await manager.Get("/api/me").Ok())["account"], [grant])
            .Refused(409, "grant", Apart);
        await Invite(server.Admin, person.Email, grant).Refused(409, "grants", Apart);

        await Change(server.Admin, roleless.Id, [committee, grant]).Refused(409, "grant", Apart);
        await Invite(server.Admin, Person.NewEmail(), committee, grant).Refused(409, "grants", Apart);
        await NewServiceAccount(committee, grant).Refused(409, "grants", Apart);

        await Change(server.Admin, person.Id, [grant], [committee]).Ok();
        await person.GetAsync(server, $"/api/studies/{manager.Study}/randomisation/allocations").Ok();
    }

    [Fact]
    public async Task An_admin_gives_no_unblinded_role_to_their_own_account()
    {
        var statistician = In(await BlindStudyAsync(), Role.Statistician);
        var (admin, browser) = await SignedInAdminAsync();

        await Change(server.Admin, "svc-first", [statistician]).Refused(409, "grant", "own-account");
        var box = $"roles=statistician/{statistician.Study}/";
        foreach (
            var (page, fields) in new[]
            {
                ($"/accounts/{admin.Id}/roles", box),
                ("/people/invitation", $"name=Me&email={admin.Email}&{box}"),
            }
        )
        {
            Assert.Contains(
                "Ask another admin",
                await browser.SubmitAsync(page, fields).Shows(409),
                StringComparison.Ordinal
            );
        }

        await Change(server.Admin, admin.Id, [statistician]).Ok();
    }

    [Fact]
    public async Task An_invitation_is_judged_again_when_it_is_accepted()
    {
        var manager = await BlindStudyAsync();
        var (coordinator, pharmacist) = (In(manager, Role.Coordinator), In(manager, Role.Pharmacist));
        foreach (var (first, second) in new[] { (coordinator, pharmacist), (pharmacist, coordinator) })
        {
            var person = await Person.JoinAsync(server, new Grant(Role.Admin));
            var token = await Person.InviteAsync(server.Admin, person.Email, second);
            await Change(server.Admin, person.Id, [first]).Ok();

            Assert.Equal(Apart, (await Joining.AsMemberAsync(token, person.Caller)).Refusal.Code);
            Assert.Equal(2, (await person.GetAsync(server, "/api/me").Ok())["grants"].AsArray().Count);
        }
    }

    [Fact]
    public async Task Roles_that_were_offered_together_before_the_blind_make_no_account_after_it()
    {
        var manager = await server.NewStudyAsync();
        Grant[] both = [In(manager, Role.Monitor), In(manager, Role.Statistician)];
        var (early, token) = (
            await Person.JoinAsync(server, both),
            await Person.InviteAsync(server.Admin, Person.NewEmail(), both)
        );

        await manager
            .Post("amendments", new { reason = "Now a trial", protocol = RouteTable.Protocol(manager.Study) })
            .Ok();

        Assert.Equal(Apart, (await Joining.WithPasswordAsync(token, Person.Password, null)).Refusal.Code);
        Assert.Equal(
            Apart,
            (await Joining.WithProviderAsync(token, new("https://idp.example", token, null), null)).Refusal.Code
        );
        await early
            .GetAsync(server, $"/api/studies/{manager.Study}/randomisation/allocations")
            .Refused(403, "authorization");
    }

    [Fact]
    public async Task An_invitation_to_an_unblinded_role_ends_when_its_issuer_is_only_a_manager()
    {
        var manager = await BlindStudyAsync();
        var issuer = await NewServiceAccount(new(Role.Admin), In(manager, Role.Manager)).Ok();
        var token = await Person.InviteAsync(
            server.As((string)issuer["token"]),
            Person.NewEmail(),
            In(manager, Role.Statistician)
        );

        await Change(server.Admin, (string)issuer["id"], [], [new(Role.Admin)]).Ok();

        Assert.Equal(Joining.Gone, (await Joining.WithPasswordAsync(token, Person.Password, null)).Refusal);
    }

    [Fact]
    public async Task An_account_that_a_manager_could_have_made_gets_an_unblinded_role_only_by_an_admins_link()
    {
        var (manager, email) = (await BlindStudyAsync(), Person.NewEmail());
        var (monitor, statistician) = (In(manager, Role.Monitor), In(manager, Role.Statistician));
        var joined = await Joining.WithPasswordAsync(
            await Person.InviteAsync(manager, email, monitor),
            Person.Password,
            null
        );
        var caller = await server.Services.GetRequiredService<Sessions>().AuthenticateAsync(joined.Value.Token);
        await Change(manager, caller.Account, [], [monitor]).Ok();

        await Change(server.Admin, caller.Account, [statistician]).Refused(409, "grant", "needs-invitation");

        var token = await Person.InviteAsync(server.Admin, email, statistician);
        Assert.DoesNotContain(token, (await manager.Get("invitations")).Text, StringComparison.Ordinal);
        Assert.DoesNotContain(token, (await manager.Page("people")).Text, StringComparison.Ordinal);
        Assert.Equal([statistician], (await Joining.AsMemberAsync(token, caller)).Value.Grants);
    }

    [Fact]
    public async Task A_managers_earlier_link_does_not_open_the_account_that_an_unblinded_person_then_made()
    {
        var (manager, email) = (await BlindStudyAsync(), Person.NewEmail());
        var kept = await Person.InviteAsync(manager, email, In(manager, Role.Monitor));
        var own = await Person.InviteAsync(server.Admin, email, In(manager, Role.Statistician));
        Assert.False((await Joining.WithPasswordAsync(own, Person.Password, null)).IsRefused);
        var id = (await manager.Items("people")).Single(member => (string)member["email"] == email)["id"];

        Assert.Equal("has-account", (await Joining.WithPasswordAsync(kept, "kettle orbit furrow", null)).Refusal.Code);
        await manager.Post($"/api/people/{id}/recovery", new { step = "reset" }).Refused(403, "authorization");
    }

    [Theory]
    [InlineData("method: blocks, blinding: open", Role.Statistician, 409)]
    [InlineData("method: blocks, blinding: open", Role.Pharmacist, 201)]
    [InlineData("method: blocks, blinding: open", Role.UnblindedCommittee, 201)]
    [InlineData("method: external, blinding: open", Role.Statistician, 201)]
    [InlineData("method: external, blinding: double", Role.Statistician, 409)]
    public async Task An_open_study_keeps_apart_only_whoever_could_foresee_the_next_arm(
        string randomisation,
        Role role,
        int status
    )
    {
        var manager = await server.NewStudyAsync(RandomisedStudy.Protocol(randomisation));

        Assert.Equal(status, (await NewServiceAccount(In(manager, Role.Coordinator), In(manager, role))).Status);
    }

    [Fact]
    public async Task Of_requests_that_give_both_kinds_at_once_only_one_succeeds()
    {
        var manager = await BlindStudyAsync();
        var (monitor, statistician) = (In(manager, Role.Monitor), In(manager, Role.Statistician));
        for (var round = 0; round < 6; round++)
        {
            var person = await Person.JoinAsync(server, new Grant(Role.Admin));
            var token = await Person.InviteAsync(manager, person.Email, monitor);
            async Task<bool> Gives(Grant grant) => (await Change(server.Admin, person.Id, [grant])).Status == 200;
            async Task<bool> Accepts() => !(await Joining.AsMemberAsync(token, person.Caller)).IsRefused;

            var given = await Task.WhenAll(
                Task.Run(() => Gives(statistician)),
                Task.Run(() => round % 2 == 0 ? Accepts() : Gives(monitor))
            );

            Assert.Single(given, succeeded => succeeded);
            Assert.Equal(2, (await person.GetAsync(server, "/api/me").Ok())["grants"].AsArray().Count);
        }
    }

    [Fact]
    public async Task The_pages_offer_the_unblinded_roles_to_admins_alone()
    {
        var manager = await BlindStudyAsync();
        var member = await Person.JoinAsync(server, In(manager, Role.UnblindedCommittee));
        var (toAdmin, toManager) = (
            (await server.Admin.Get("/people/invitation")).Text,
            (await manager.Page("people/invitation")).Text
        );

        foreach (
            var (role, site) in new[] { ("statistician", ""), ("unblindedCommittee", ""), ("pharmacist", "seoul") }
        )
        {
            Assert.Contains($"value=\"{role}/{manager.Study}/{site}\"", toAdmin, StringComparison.Ordinal);
            Assert.DoesNotContain(role, toManager, StringComparison.OrdinalIgnoreCase);
        }

        Assert.Contains(
            "Only an admin can change: Unblinded committee",
            await manager.Page($"people/{member.Id}").Shows(),
            StringComparison.Ordinal
        );
        Assert.Contains(
            "Tick at least one role",
            await manager
                .PostForm("people/invitation", $"name=x&email=x@ward.example&roles=statistician/{manager.Study}/")
                .Shows(422),
            StringComparison.Ordinal
        );
    }

    private static Grant In(StudyApi study, Role role) =>
        new(role, study.Study, role is Role.Pharmacist or Role.Coordinator ? "seoul" : null);

    private static Task<Reply> Send(Api caller, string path, object body) =>
        caller.Post(path, JsonSerializer.Serialize(body, TrialJson.Options));

    private static Task<Reply> Invite(Api caller, string email, params Grant[] grants) =>
        Send(caller, "/api/invitations", new NewPerson(Person.Name, email, grants));

    private static Task<Reply> Change(Api caller, string account, Grant[] grant, Grant[] withdraw = null) =>
        Send(
            caller,
            $"/api/{(Account.IsPerson(account) ? "people" : "service-accounts")}/{account}/grant-changes",
            new GrantChange(grant, withdraw)
        );

    private Task<Reply> NewServiceAccount(params Grant[] grants) =>
        Send(server.Admin, "/api/service-accounts", new NewServiceAccount("Program", grants));

    private Task<StudyApi> BlindStudyAsync() => server.NewStudyAsync(RandomisedStudy.Protocol());

    private async Task<(Person, Visitor)> SignedInAdminAsync()
    {
        var (admin, browser) = (await Person.JoinAsync(server, new Grant(Role.Admin)), Visitor.Of(server));
        await browser.SignInAsync(admin.Email);
        return (admin, browser);
    }
}
