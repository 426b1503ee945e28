using Microsoft.Extensions.DependencyInjection;
using QorTrial.Application.Access;
using QorTrial.Tests.Http;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Access;

/// <summary>Who may give and take which roles.</summary>
[Collection<SharedServer>]
public sealed class PeopleTests(TrialServer server)
{
    private Joining Joining => server.Host.Services.GetRequiredService<Joining>();

    [Fact]
    public async Task A_manager_changes_roles_in_their_own_study_and_sees_no_others()
    {
        var (manager, other) = (await server.NewStudyAsync(), (await server.NewStudyAsync()).Study);
        var (member, outsider) = (
            await Person.JoinAsync(server, new(Role.Monitor, manager.Study), new(Role.Committee, other)),
            await Person.JoinAsync(server, new Grant(Role.Monitor, other))
        );
        object[] own = [new { study = manager.Study, role = "committee" }];
        object[][] foreign =
        [
            [new { study = other, role = "committee" }],
            [new { role = "admin" }],
        ];

        foreach (var grants in foreign)
        {
            await manager
                .Post($"/api/people/{member.Id}/grant-changes", new { grant = grants })
                .Refused(403, "authorization");
            await manager
                .Post($"/api/people/{member.Id}/grant-changes", new { withdraw = grants })
                .Refused(403, "authorization");
            await manager
                .Post(
                    "/api/invitations",
                    new
                    {
                        name = "x",
                        email = "x@ward.example",
                        grants = own.Concat(grants),
                    }
                )
                .Refused(403, "authorization");
        }

        await manager.Post($"/api/people/{outsider.Id}/grant-changes", new { grant = own }).Refused(404, "account");
        var changed = await manager.Post($"/api/people/{member.Id}/grant-changes", new { grant = own }).Ok();
        var listed = (await manager.Items("people?limit=1")).Single(item => (string)item["id"] == member.Id);
        Assert.All([changed, listed], account =>
            Assert.Equal(["monitor", "committee"], account["grants"].AsArray().Select(grant => (string)grant["role"]))
        );
        Assert.Equal(3, (await member.GetAsync(server, "/api/me").Ok())["grants"].AsArray().Count);
    }

    [Fact]
    public async Task Inviting_an_existing_address_gives_the_inviter_no_way_into_that_account()
    {
        var (manager, admin) = (await server.NewStudyAsync(), await Person.JoinAsync(server, new Grant(Role.Admin)));
        var token = await Person.InviteAsync(
            manager,
            admin.Email.ToUpperInvariant(),
            new Grant(Role.Monitor, manager.Study)
        );

        Assert.Equal("has-account", (await Joining.WithPasswordAsync(token, "kettle orbit furrow", null)).Refusal.Code);
        Assert.Equal(
            "has-account",
            (await Joining.WithProviderAsync(token, new("https://idp.example", "other", null), null)).Refusal.Code
        );
        Assert.Equal(
            "forbidden",
            (await Joining.AsMemberAsync(token, (await Person.JoinAsync(server, new Grant(Role.Admin))).Caller))
                .Refusal
                .Code
        );
        await admin.GetAsync(server, $"/api/studies/{manager.Study}").Refused(403, "authorization");

        Assert.False((await Joining.AsMemberAsync(token, admin.Caller)).IsRefused);
        await admin.GetAsync(server, $"/api/studies/{manager.Study}").Ok();
        Assert.Equal(Joining.Gone, (await Joining.OpenAsync(token)).Refusal);
    }

    [Fact]
    public async Task An_invitation_ends_when_it_is_withdrawn_or_its_issuer_loses_the_right()
    {
        var (manager, other) = (await server.NewStudyAsync(), await server.NewStudyAsync());
        var withdrawn = await Person.InviteAsync(manager, Person.NewEmail(), new Grant(Role.Monitor, manager.Study));
        var path = $"/api/invitations/{Assert.Single(await manager.Items("invitations"))["id"]}";
        var kept = await Person.InviteAsync(manager, Person.NewEmail(), new Grant(Role.Manager, manager.Study));

        await other.Send(HttpMethod.Delete, path, null).Refused(404, "invitation");
        await manager.Send(HttpMethod.Delete, path, null).Ok();
        Assert.Equal(
            (true, false),
            ((await Joining.OpenAsync(withdrawn)).IsRefused, (await Joining.OpenAsync(kept)).IsRefused)
        );

        var id = (await manager.Get("/api/me").Ok())["account"];
        await server
            .Admin.Post(
                $"/api/service-accounts/{id}/grant-changes",
                new { withdraw = new[] { new { study = manager.Study, role = "manager" } } }
            )
            .Ok();
        await manager.Get("people").Refused(403, "authorization");
        Assert.Equal(Joining.Gone, (await Joining.WithPasswordAsync(kept, Person.Password, null)).Refusal);
        Assert.Empty(await server.Admin.Items($"/api/studies/{manager.Study}/invitations"));
    }

    [Fact]
    public async Task A_studys_own_chain_tells_who_gained_and_lost_roles_there_and_nothing_of_other_studies()
    {
        var (manager, other) = (await server.NewStudyAsync(), (await server.NewStudyAsync()).Study);
        var person = await Person.JoinAsync(server, new(Role.Monitor, manager.Study), new(Role.Committee, other));
        await server.Admin.Post($"/api/people/{person.Id}/revocation", new { reason = "Left" }).Ok();

        var trail = (string[])
            await server.SqlAsync(
                "select array_agg(type || ' ' || jsonb_path_query_array(data, '$.*[*].role')::text order by version) from mt_events where stream_id = $1",
                $"study/{manager.Study}/access"
            );
        Assert.Equal(
            [
                "grants_changed [\"manager\"]",
                "person_invited [\"monitor\"]",
                "grants_changed [\"monitor\"]",
                "grants_changed [\"monitor\"]",
            ],
            trail
        );
        var verification = await manager.Get("audit/verification").Ok();
        Assert.Equal((true, 5), ((bool)verification["valid"], (int)verification["events"]));
        Assert.DoesNotContain(person.Id, (await manager.Get("people")).Text, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_operator_makes_admins_and_unlocks_people_with_no_account_of_their_own()
    {
        var (chief, signIn, email) = (
            server.Services.GetRequiredService<Operator>(),
            server.Services.GetRequiredService<SignIn>(),
            Person.NewEmail()
        );
        await server.As((await chief.IssueAdminTokenAsync("Rescue")).Value.Token).Get("/api/people").Ok();
        await Joining.WithPasswordAsync(
            (await chief.InviteAdminAsync("Deputy", email, "http://localhost")).Value.Url.Split('/')[^1],
            Person.Password,
            null
        );
        await Task.WhenAll(Enumerable.Range(0, 5).Select(_ => signIn.WithPasswordAsync(email, "forgotten", null)));
        Assert.True((await signIn.WithPasswordAsync(email, Person.Password, null)).IsRefused);

        await chief.RecoverAsync(email, new(RecoveryStep.Unlock), "");

        Assert.True(
            (
                await server
                    .Services.GetRequiredService<Sessions>()
                    .AuthenticateAsync((await signIn.WithPasswordAsync(email, Person.Password, null)).Value.Token)
            ).IsAdmin
        );
    }

    [Fact]
    public async Task A_cookie_reads_the_API_but_never_writes_to_it()
    {
        var (admin, events) = (await Person.JoinAsync(server, new Grant(Role.Admin)), await server.EventCountAsync());

        Assert.Contains(
            admin.Email,
            (await admin.GetAsync(server, "/api/people?limit=1000")).Text,
            StringComparison.Ordinal
        );
        foreach (var path in new[] { "/api/service-accounts", "/API/service-accounts" })
        {
            await server
                .As(null)
                .Post(path, new { name = "x", grants = new[] { new { role = "admin" } } }, admin.Cookie)
                .Refused(401, "authorization");
        }

        await server.As("revoked").Send(HttpMethod.Get, "/api/me", null, admin.Cookie).Refused(401, "authorization");
        Assert.Equal(events, await server.EventCountAsync());
    }
}
