using Microsoft.Extensions.DependencyInjection;
using NodaTime.TimeZones;
using QorTrial.Application;
using QorTrial.Application.TimeZones;
using QorTrial.Testing;
using QorTrial.Tests.Alerts;
using QorTrial.Tests.Faults;
using QorTrial.Tests.LocalPostgres;
using QorTrial.Tests.Support;
using QorTrial.Web.Hosting;

namespace QorTrial.Tests.Studies;

/// <summary>The rules are a whole server's, so each test has a server of its own.</summary>
public sealed class TimeZoneUpdateTests
{
    /// <summary>The window is the three days after surgery.</summary>
    private static readonly string Protocol = AlertServer.Protocol.Replace(
        "{ id: rome, timeZone: Europe/Rome }",
        "{ id: rome, timeZone: Europe/Rome }, { id: dubai, timeZone: Asia/Dubai }",
        StringComparison.Ordinal
    );

    [Fact]
    public async Task New_rules_move_coming_windows_with_their_timers_and_leave_all_that_was_judged()
    {
        await using var server = new AlertServer();
        await server.InitializeAsync();
        var study = await server.NewStudyAsync(Protocol);
        await AlertServer.Enrol(study, "judged", surgery: "2026-02-20");
        await AlertServer.Enrol(study, "missed", surgery: "2026-02-20", site: "dubai");

        // Half an hour inside the window. Against one that opened by the new rules, this instant would be early.
        await study.Submit("judged", "day2", "2026-02-21T00:30", "vas").Ok();
        var hook = await server.HookAsync(study, kinds: ["reminder"], site: "seoul");
        await AlertServer.Enrol(study, "later", surgery: "2026-03-01");
        await AlertServer.Enrol(study, "sooner", surgery: "2026-03-01", site: "dubai");
        await study.Post("cuts", new { name = "Before" }).Ok();
        await server.AdvanceAsync(60);
        string[] kept = ["participants/judged", "participants/missed", "deviations", "participants/later?asOf=Before"];
        Task<string[]> ReadAsync() =>
            Task.WhenAll(kept.Select(async path => (await study.Get(path).Ok()).ToJsonString()));
        async Task<string> ClosesAsync(StudyApi of, string id) => (string)(await of.Form(id, "day2", "vas"))["closes"];
        var before = await ReadAsync();
        Assert.Equal("2026-03-04T15:00:00Z", await ClosesAsync(study, "later"));

        await server.StopAsync();
        await UpdateAsync(server, ZoneFiles.Swapped("2099a"));
        await server.StartAsync();
        await Eventually.HoldsAsync("the timers are set", async () =>
            await server.SqlAsync("select count(*) from mt_doc_zone_timers_due") is 0L
        );

        Assert.Equal(before, await ReadAsync());
        Assert.Equal(
            ("2026-03-04T20:00:00Z", "2026-03-04T15:00:00Z"),
            (await ClosesAsync(study, "later"), await ClosesAsync(study, "sooner"))
        );
        Assert.Empty((await study.Get("audit/verification").Ok())["problems"].AsArray());

        // The timers of the old rules are five hours off, either way.
        await server.AdvanceToAsync("2026-03-03T19:00:00Z");
        Assert.Empty(hook.Told);
        await server.AdvanceToAsync("2026-03-03T20:00:00Z");
        Assert.Equal(["window.closing later"], hook.Told);
        await server.AdvanceToAsync("2026-03-04T15:00:00Z");
        Assert.Equal(["missed day2 missed", "sooner day2 missed"], await study.Deviations());
        await server.AdvanceToAsync("2026-03-04T20:00:00Z");
        Assert.Contains("later day2 missed", await study.Deviations());

        var created = await server.NewStudyAsync(Protocol);
        await AlertServer.Enrol(created, "new", surgery: "2026-03-01");
        Assert.Equal("2026-03-04T20:00:00Z", await ClosesAsync(created, "new"));
    }

    [Fact]
    public async Task A_file_that_names_the_zone_of_its_times_is_read_by_the_new_rules()
    {
        await using var server = new AlertServer();
        await server.InitializeAsync();
        var study = await server.NewStudyAsync(Protocol);
        await AlertServer.Enrol(study, "A", surgery: "2026-03-01", site: "rome");
        await server.StopAsync();
        await UpdateAsync(server, ZoneFiles.Swapped("2099a"));
        await server.StartAsync();
        await server.AdvanceToAsync("2026-03-04T00:00:00Z");

        await study
            .Post(
                "imports/submissions?instrument=vas",
                """"
                participant,visit,completedAt,q1
                ,,"{""ImportId"":""endDate"",""timeZone"":""Asia/Dubai""}",
                A,day2,2026-03-03 18:00:00,30
                """",
                ("Content-Type", "text/csv")
            )
            .Ok();

        // By the built-in rules, Dubai's 18:00 would be 14:00 UTC.
        Assert.Equal("2026-03-03T09:00:00Z", (string)(await study.Items("scores"))[0]["completedAt"]);
    }

    [Fact]
    public async Task The_command_previews_refuses_what_it_must_and_stores_rules_that_a_backup_carries()
    {
        using var scratch = new Scratch();
        await using var server = new TrialServer();
        await server.InitializeAsync();
        await server.NewStudyAsync(Protocol);
        var newer = ZoneFiles.Swapped("2099a");
        Task<string> ShowAsync(string database) => Tool.RunAsync(0, "time-zones", "show", "--db", database);
        async Task<string> UpdateAsync(int code, byte[] file, params string[] options)
        {
            await File.WriteAllBytesAsync(scratch["rules.nzd"], file);
            return await Tool.RunAsync(
                code,
                ["time-zones", "update", scratch["rules.nzd"], "--db", server.ConnectionString, .. options]
            );
        }

        Assert.Matches(
            @"\AWould update .* to 2099a\.\nstudy1, seoul \(Asia/Seoul\): from \S+, UTC\+04:00 in place of UTC\+09:00\n"
                + @"study1, dubai .*\z",
            await UpdateAsync(0, newer, "--dry-run")
        );
        Assert.EndsWith("Stop it first.", await UpdateAsync(1, newer), StringComparison.Ordinal);
        await server.StopAsync();
        foreach (var bad in new[] { [], "<html>Not found</html>"u8.ToArray(), newer[..(newer.Length / 2)] })
        {
            Assert.Contains("not a whole file", await UpdateAsync(1, bad), StringComparison.Ordinal);
        }

        Assert.Contains("not newer", await UpdateAsync(1, ZoneFiles.Swapped("2019a")), StringComparison.Ordinal);
        Assert.EndsWith("built in", await ShowAsync(server.ConnectionString), StringComparison.Ordinal);

        Assert.StartsWith("Updated", await UpdateAsync(0, newer), StringComparison.Ordinal);
        Assert.Contains("not newer", await UpdateAsync(1, newer), StringComparison.Ordinal);
        Assert.EndsWith(
            "No site's clock changes.",
            await UpdateAsync(0, ZoneFiles.Swapped("2099b")),
            StringComparison.Ordinal
        );

        var copy = await TestPostgres.NewDatabaseAsync();
        await Tool.RunAsync(0, "backup", scratch["night"], "--db", server.ConnectionString);
        await Tool.RunAsync(0, "restore", scratch["night"], "--db", copy);
        Assert.StartsWith("2099b, since", await ShowAsync(copy), StringComparison.Ordinal);
    }

    /// <summary>
    /// Stored windows rest on the built-in rules, and a newer Noda Time brings others. Before you take it, keep the
    /// released rules as the first of <c>ZoneRules</c>, so that an upgrade judges nothing anew.
    /// </summary>
    [Fact]
    public void The_built_in_rules_are_those_that_the_manual_names() =>
        Assert.Contains(
            $"The rules {TzdbDateTimeZoneSource.Default.TzdbVersion} are built in",
            Repository.Read("docs/time-zones.md"),
            StringComparison.Ordinal
        );

    /// <summary>As the command does it, but by the test's clock.</summary>
    private static async Task UpdateAsync(TrialServer server, byte[] file)
    {
        var builder = TrialHost.CreateBuilder(new StoreSettings(server.ConnectionString, OnlyNode: false));
        builder.Services.AddSingleton<TimeProvider>(server.Clock);
        await using var app = builder.Build();
        var updated = await app
            .Services.GetRequiredService<ZoneUpdate>()
            .RunAsync(ZoneFile.Read(new MemoryStream(file)).Value, "operator", default);
        Assert.Null(updated.Refusal);
    }
}
