using QorTrial.Tests.Http;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Access;

[Collection<SharedServer>]
public sealed class RouteAccessTests(TrialServer server)
{
    [Fact]
    public void Every_mapped_route_has_a_row_in_the_table()
    {
        var mapped = MappedRoute.AllOf(server).ConvertAll(route => route.ToString());
        var listed = RouteTable.Rows.Select(row => row.ToString()).ToList();

        Assert.Empty(mapped.Except(listed));
        Assert.Empty(listed.Except(mapped));
    }

    [Fact]
    public async Task Each_route_serves_the_roles_of_its_row_and_refuses_all_others()
    {
        var manager = await server.NewStudyAsync(RouteTable.Protocol());
        var study = manager.Study;
        var spare = (string)
            (
                await server
                    .Admin.Post(
                        "/api/service-accounts",
                        new { name = "spare", grants = new[] { new { role = "admin" } } }
                    )
                    .Ok()
            )["id"];
        var callers = new Dictionary<Who, Api>
        {
            [Who.NoToken] = server.As(null),
            [Who.Admin] = server.Admin,
            [Who.Manager] = manager,
            [Who.Coordinator] = await server.GrantAsync(study, "coordinator", "seoul"),
            [Who.Investigator] = await server.GrantAsync(study, "investigator", "seoul"),
            [Who.Monitor] = await server.GrantAsync(study, "monitor"),
            [Who.SiteMonitor] = await server.GrantAsync(study, "monitor", "seoul"),
            [Who.Committee] = await server.GrantAsync(study, "committee"),
            [Who.Statistician] = await server.GrantAsync(study, "statistician"),
            [Who.UnblindedCommittee] = await server.GrantAsync(study, "unblindedCommittee"),
            [Who.Pharmacist] = await server.GrantAsync(study, "pharmacist", "seoul"),
            [Who.OtherStudy] = await server.NewStudyAsync(),
        };

        foreach (var row in RouteTable.Rows)
        {
            var events = await server.EventCountAsync();
            foreach (var (who, caller) in callers.Where(caller => !row.Allowed.HasFlag(caller.Key)))
            {
                var reply = await row.SendAs(caller, study, nameof(Who.Manager), spare, finder: manager);
                Assert.True(
                    reply.Status
                        == (
                            who != Who.NoToken ? 403
                            : row.IsPage ? 303
                            : 401
                        ),
                    $"{row} as {who}: {reply.Status} {reply.Text}"
                );
                if (!row.IsPage)
                {
                    Assert.Equal(who == Who.NoToken ? "unauthenticated" : "forbidden", (string)reply.Json["code"]);
                }
                else if (who == Who.NoToken)
                {
                    Assert.StartsWith(
                        "/sign-in",
                        reply.Response.Headers.Location.OriginalString,
                        StringComparison.Ordinal
                    );
                }
            }

            Assert.True(events == await server.EventCountAsync(), $"{row} was refused, and yet stored an event.");
            foreach (var (who, caller) in callers.Where(caller => row.Allowed.HasFlag(caller.Key)))
            {
                // Each writer takes a participant of their own through the table.
                var reply = await row.SendAs(caller, study, $"{(Who.Writers.HasFlag(who) ? who : Who.Manager)}", spare);
                var status = who == Who.NoToken ? row.StrangerStatus ?? row.Status : row.Status;
                Assert.True(
                    status is null ? reply.Response.IsSuccessStatusCode : reply.Status == status,
                    $"{row} as {who}: {reply.Status} {reply.Text}"
                );
            }
        }
    }

    [Fact]
    public async Task Another_sites_participant_answers_as_one_that_does_not_exist()
    {
        var study = await server.NewStudyAsync();
        var coordinator = await server.GrantAsync(study.Study, "coordinator", "jeonju");
        var rows = RouteTable
            .Rows.Where(row =>
                row.Pattern.Contains("/participants/{id}", StringComparison.Ordinal)
                && row.Allowed.HasFlag(Who.Coordinator)
            )
            .ToList();
        var absent = await Task.WhenAll(rows.Select(row => row.SendAs(coordinator, study.Study, "P1")));

        await study.Enrol("P1");

        var hidden = await Task.WhenAll(rows.Select(row => row.SendAs(coordinator, study.Study, "P1")));
        Assert.All(hidden, reply => Assert.Equal(404, reply.Status));
        Assert.Equal(absent.Select(Content), hidden.Select(Content));

        // The frame of a page holds an anti-forgery token, which differs each time.
        static string Content(Reply reply) => reply.Text.Split("<main")[^1];
    }

    [Fact]
    public async Task A_pharmacist_learns_that_the_study_exists_and_who_has_which_arm_at_their_own_site()
    {
        var manager = await server.NewStudyAsync(RandomisedStudy.Protocol() + "targetEnrollment: 120\n");
        await (await server.GrantAsync(manager.Study, "statistician")).SetBlocks(4);
        foreach (var (id, site) in new[] { ("B1", "busan"), ("S1", "seoul") })
        {
            await manager.Admit(id, site);
            await manager.Randomise(id).Ok();
        }

        var pharmacist = await server.GrantAsync(manager.Study, "pharmacist", "seoul");

        var study = Assert.Single(await pharmacist.Items("/api/studies"));
        Assert.Equal(manager.Study, (string)study["id"]);
        Assert.Null(study["targetEnrollment"]);
        Assert.DoesNotContain("busan", study.ToJsonString(), StringComparison.Ordinal);
        Assert.Equal(120, (int)Assert.Single(await manager.Items("/api/studies"))["targetEnrollment"]);

        var allocation = Assert.Single(await pharmacist.Items("randomisation/allocations")).AsObject();
        Assert.Equal(["participant", "site", "number", "arm"], allocation.Select(member => member.Key));
        Assert.Equal("S1", (string)allocation["participant"]);
        await pharmacist.Get("randomisation/allocations?site=busan").Refused(403, "site");
    }

    [Fact]
    public async Task Reading_everywhere_and_writing_at_one_site_do_not_add_up_to_writing_everywhere()
    {
        var manager = await server.NewStudyAsync();
        var study = manager.Study;
        await manager.Enrol("P1", "jeonju");
        object[] grants =
        [
            new { study, role = "monitor" },
            new
            {
                study,
                role = "coordinator",
                site = "seoul",
            },
        ];
        var token = (string)
            (await server.Admin.Post("/api/service-accounts", new { name = "both", grants }).Ok())["token"];
        var both = new StudyApi(server.Host.Server.CreateClient, token, study);

        await both.Get("participants/P1").Ok();
        await both.Submit("P1", "preop", "2026-02-19").Refused(403, "site");
        await both.Screen("P2", "jeonju").Refused(403, "site");
        await both.Screen("P2", "seoul").Ok();
    }
}
