using QorTrial.Demo;
using QorTrial.Tests.LocalPostgres;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Demo;

public class DemoDatabaseTests
{
    [Fact]
    public async Task Studies_are_kept_until_they_are_too_old_and_the_mark_outlasts_them()
    {
        var connection = await TestPostgres.NewDatabaseAsync();
        var demo = new DemoDatabase(connection);
        Assert.True(await demo.ClaimAsync(default));
        await Scratch.QueryAsync(connection, "create table mt_events ()");
        await demo.MarkSeededAsync(default);

        Assert.True(await demo.KeepOrEraseAsync(null, default));
        Assert.True(await demo.KeepOrEraseAsync(DateTimeOffset.UtcNow.AddHours(-1), default));
        Assert.Equal("False", await Scratch.QueryAsync(connection, "select to_regclass('mt_events') is null"));

        Assert.False(await demo.KeepOrEraseAsync(DateTimeOffset.UtcNow.AddHours(1), default));
        Assert.Equal("True", await Scratch.QueryAsync(connection, "select to_regclass('mt_events') is null"));
        Assert.False(await demo.KeepOrEraseAsync(null, default));
        Assert.True(await demo.IsDemoAsync(default));
        Assert.False(await demo.HasTrialAsync(default));
    }

    [Fact]
    public async Task The_studies_of_a_release_without_the_trial_are_kept_and_wait_for_it()
    {
        var connection = await TestPostgres.NewDatabaseAsync();
        await Scratch.QueryAsync(
            connection,
            "create schema qortrial_demo create table seeded (at timestamptz not null); "
                + "insert into qortrial_demo.seeded values (now())"
        );
        var demo = new DemoDatabase(connection);
        Assert.True(await demo.ClaimAsync(default));
        Assert.True(await demo.KeepOrEraseAsync(null, default));
        Assert.False(await demo.HasTrialAsync(default));

        await demo.MarkTrialAddedAsync(default);
        Assert.True(await demo.HasTrialAsync(default));
    }
}
