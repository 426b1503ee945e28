using Microsoft.Extensions.DependencyInjection;
using QorTrial.Application.Access;
using QorTrial.Application.Monitoring;
using QorTrial.Application.Participants;
using QorTrial.Application.Storage;
using QorTrial.Domain;
using QorTrial.Domain.Monitoring;
using QorTrial.Domain.Participants.Commands;
using QorTrial.Domain.Schedules;
using QorTrial.Tests.Http;
using QorTrial.Tests.Support;
using QorTrial.Trial.Writing;
using Wolverine;
using Wolverine.Marten.Publishing;
using Wolverine.Runtime;

namespace QorTrial.Tests.Monitoring;

[Collection<SharedServer>]
public sealed class MonitoringApiTests(TrialServer server)
{
    private static readonly object Why = new { reason = "Final analysis" };

    [Fact]
    public async Task A_query_is_listed_by_state_for_its_own_site_only()
    {
        var study = await server.NewStudyAsync();
        await study.Enrol("P1");
        var (monitor, jeonju) = (
            await server.GrantAsync(study.Study, "monitor"),
            await server.GrantAsync(study.Study, "coordinator", "jeonju")
        );
        var id = (await monitor.Post("participants/P1/queries", new { text = "The notes say 51", field = "age" }).Ok())[
            "id"
        ];

        await jeonju.Post($"queries/{id}/answer", new { text = "Not ours" }).Refused(404, "query");
        await study.Post($"queries/{id}/answer", new { text = "The notes are wrong" }).Ok();

        Assert.Empty(await jeonju.Items("queries"));
        Assert.Empty(await monitor.Items("queries?state=open"));
        Assert.Equal(
            "The notes are wrong",
            (string)Assert.Single(await monitor.Items("queries?state=answered"))["messages"][1]["text"]
        );
    }

    [Fact]
    public async Task Only_the_sites_investigator_signs_in_person_and_only_the_record_that_they_saw()
    {
        var study = await server.NewStudyAsync();
        await study.Enrol("P1");
        await using var scope = server.Host.Services.CreateAsyncScope();
        var services = scope.ServiceProvider;
        async Task<Caller> PersonAsync(Role role, string site) =>
            (await Person.JoinAsync(server, new Grant(role, study.Study, site))).Caller;
        var investigator = await PersonAsync(Role.Investigator, "seoul");
        var program = await services
            .GetRequiredService<Accounts>()
            .AuthenticateAsync((await server.GrantAsync(study.Study, "investigator", "seoul")).Token);
        var history = await study.Items("participants/P1/history");
        var signing = services.GetRequiredService<Signing>();
        var hash = (
            await signing.RecordHashAsync(
                (await services.GetRequiredService<Gate>().OpenAsync(investigator, study.Study)).Value,
                "P1",
                TestContext.Current.CancellationToken
            )
        ).Value;
        async Task<string> SignAsync(Caller caller, string seen, string password = Person.Password) =>
            (await signing.SignAsync(caller, study.Study, "P1", SignatureMeaning.Approval, seen, password, null))
                .Refusal
                ?.Code;

        Assert.Equal("forbidden", await SignAsync(program, hash));
        Assert.Equal("forbidden", await SignAsync(await PersonAsync(Role.Coordinator, "seoul"), hash));
        Assert.Equal("not-found", await SignAsync(await PersonAsync(Role.Investigator, "jeonju"), hash));
        Assert.Equal("wrong-credentials", await SignAsync(investigator, hash, "not the password"));
        Assert.Equal("record-changed", await SignAsync(investigator, (string)history[0]["hash"]));
        var unproven = new ChangeParticipant(
            investigator,
            study.Study,
            "P1",
            new Sign(Person.Name, SignatureMeaning.Approval, hash)
        );
        Assert.Equal(
            "forbidden",
            (
                await services
                    .GetRequiredService<IMessageBus>()
                    .InvokeAsync<Outcome<Receipt>>(unproven, TestContext.Current.CancellationToken)
            )
                .Refusal
                .Code
        );
        Assert.Null(await SignAsync(investigator, hash));

        var signature = Assert.Single((await study.Get("participants/P1").Ok())["signatures"].AsArray());
        Assert.Equal(
            (Person.Name, "approval", (string)history[^1]["hash"], false),
            (
                (string)signature["signer"],
                (string)signature["meaning"],
                (string)signature["recordHash"],
                (bool)signature["outdated"]
            )
        );
        await study.Submit("P1", "preop", "2026-02-19").Ok();
        Assert.True((bool)(await study.Get("participants/P1").Ok())["signatures"][0]["outdated"]);
    }

    [Fact]
    public async Task A_locked_study_takes_no_data_and_no_amendment_until_it_is_unlocked()
    {
        var study = await server.NewStudyAsync();
        await study.Enrol("P1");
        await study.Post("participants/P1/lock", Why).Ok();
        await study.Post("lock", new { reason = " " }).Refused(422, "reason");
        Assert.True((bool)(await study.Post("lock", Why).Ok())["locked"]);

        await study.Screen("P2").Refused(409, "study", "locked");
        await study
            .Post(
                "amendments",
                new { reason = "More", protocol = StudyApi.Protocol(study.Study) + "entryGraceDays: 2" }
            )
            .Refused(409, "study", "locked");
        await study.Post("unlock", Why).Ok();

        await study.Screen("P2").Ok();
        await study.Submit("P1", "preop", "2026-02-19").Refused(409, "participant", "locked");
    }

    [Fact]
    public async Task A_change_that_was_decided_before_the_lock_cannot_commit_after_it()
    {
        var study = await server.NewStudyAsync();
        await study.Enrol("P1");
        var streams = server.Services.GetRequiredService<ParticipantStreams>();
        var bus = new MessageContext(server.Services.GetRequiredService<IWolverineRuntime>());
        await using var session = server.Services.GetRequiredService<OutboxedSessionFactory>().OpenSession(bus);
        var submit = new Submit("preop", "vas", Moment.Parse("2026-02-19"), StudyApi.Answers(1, 3));
        var write = new ParticipantWrite
        {
            Study = study.Study,
            Origin = WriteOrigin.Link,
            Author = Author.LinkHolder("tester"),
            Target = new WriteTarget.ByIds(streams, session, ["P1"]),
            DecideAsync = async change =>
            {
                Assert.Null(change.Apply(submit));
                await study.Post("lock", Why).Ok();
                return null;
            },
            Transaction = WriteTransaction.Own(session, bus),
        };

        Assert.True(
            MessagingConfiguration.IsWriteConflict(
                await Assert.ThrowsAnyAsync<Exception>(() =>
                    server.Services.GetRequiredService<WritePath>().WriteAsync(write, default)
                )
            )
        );
        Assert.Empty(await study.Items("scores"));
    }

    [Fact]
    public async Task Site_risk_compares_with_every_site_and_shows_a_site_only_its_own_rows()
    {
        var study = await server.NewStudyAsync();
        foreach (var number in Enumerable.Range(1, 5))
        {
            await study.Screen($"S{number}", "seoul", age: 90).Ok();
            await study.Enrol($"J{number}", "jeonju");
        }

        await study.Submit("J1", "preop", "2026-02-21").Ok();
        await study.Submit("J1", "preop", "2026-02-22", "vas").Ok();
        var all = (await study.Get("reports/sites").Ok())["rows"].AsArray();
        var own = (await (await server.GrantAsync(study.Study, "coordinator", "seoul")).Get("reports/sites").Ok())[
            "rows"
        ]
            .AsArray();

        Assert.Equal(
            [
                "dropout 0/5",
                "screenFailure 0/5",
                "deviations 0/1",
                "completion 2/2",
                "entryDelay 1/2",
                "straightLining 1/1",
            ],
            all.Where(row => (string)row["site"] == "jeonju")
                .Select(row => $"{row["indicator"]} {row["numerator"]}/{row["denominator"]}")
        );
        Assert.Equal(0, (double)Assert.Single(all, row => (bool)row["flagged"])["othersRate"]);
        Assert.Equal(1.0 / 252, (double)Assert.Single(own, row => (bool)row["flagged"])["p"], 1e-12);
        Assert.All(own, row => Assert.Equal(("seoul", null), ((string)row["site"], row["othersRate"])));
    }
}
