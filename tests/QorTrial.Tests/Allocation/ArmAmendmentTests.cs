using QorTrial.Tests.Audit;
using QorTrial.Tests.Http;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Allocation;

[Collection<SharedServer>]
public sealed class ArmAmendmentTests(TrialServer server)
{
    private const string Three = "[{ id: placebo }, { id: verumab }, { id: novumab }]";
    private const string OneClosed = "[{ id: placebo }, { id: verumab, closed: true }, { id: novumab }]";

    [Fact]
    public async Task A_new_arm_waits_for_the_sites_adoption_and_a_closed_one_closes_everywhere_at_once()
    {
        var (manager, statistician) = await server.TrialAsync();
        await statistician.SetBlocks(4);
        async Task<string> CountsAsync(int from, int count, string site = "seoul")
        {
            await manager.RandomiseMany(from, count, site);
            return string.Join(' ', (await statistician.Arms()).TakeLast(count).Order().CountBy(arm => arm));
        }

        await manager.RandomiseMany(1, 3);
        await manager.Amend(Three).Ok();
        await manager.Adopt(2);

        // The block of four becomes one of six, and the new arm does not catch up on the others.
        Assert.Equal("[novumab, 2] [placebo, 2] [verumab, 2]", await CountsAsync(4, 6));
        Assert.Equal("[placebo, 2] [verumab, 2]", await CountsAsync(1, 4, "busan"));
        await statistician.SetBlocks(3);
        Assert.Equal("[novumab, 1] [placebo, 1] [verumab, 1]", await CountsAsync(10, 3));

        await manager.Amend(OneClosed).Ok();
        Assert.Equal("[novumab, 2] [placebo, 2]", await CountsAsync(13, 4));
        await manager.Admit("waits", "busan");
        Assert.Contains(
            "busan has adopted",
            await manager.Randomise("waits").Refused(409, "site", "version-not-adopted")
        );

        await manager.LockAndUnblind();
        await Verifiers.ExpectAsync(0, await manager.ExportAsync(), null);
    }

    [Fact]
    public async Task A_list_passes_over_the_rows_of_a_closed_arm()
    {
        var (manager, statistician) = await server.TrialAsync("method: list", Three);
        await statistician.UploadList("arm\nverumab\nverumab\nnovumab\nverumab\nplacebo\n").Ok();
        await manager.RandomiseMany(1, 1);
        await manager.Amend(OneClosed, "method: list").Ok();
        await manager.RandomiseMany(2, 2);

        Assert.Equal(["verumab", "novumab", "placebo"], await statistician.Arms());
        await manager.LockAndUnblind();
        await Verifiers.ExpectAsync(0, await manager.ExportAsync(), null);
    }

    [Theory]
    [InlineData("open", 201)]
    [InlineData("double", 409)]
    public async Task An_arm_with_people_cannot_be_dropped_and_under_the_blind_any_arm_may_have_some(
        string blinding,
        int empty
    )
    {
        var plan = $"method: list, blinding: {blinding}";
        var (manager, statistician) = await server.TrialAsync(plan, Three);
        await statistician.UploadList("arm\nverumab\n").Ok();
        await manager.RandomiseMany(1, 1);

        Assert.Contains(
            "closed: true",
            await manager.Amend("[{ id: placebo }, { id: novumab }]", plan).Refused(409, "arms")
        );
        Assert.Equal(empty, (await manager.Amend("[{ id: placebo }, { id: verumab }]", plan)).Status);
    }

    [Theory]
    [InlineData("method: blocks, strata: [site], blinding: open")]
    [InlineData("method: blocks, strata: [site, sex], blinding: double")]
    [InlineData("method: minimisation, strata: [site], blinding: double")]
    public async Task The_plan_can_change_only_until_someone_is_randomised(string changed)
    {
        var (manager, statistician) = await server.TrialAsync(changed);
        await manager.Amend(RandomisedStudy.TwoArms).Ok();
        await statistician.SetBlocks(4);
        await manager.Admit("P1");
        await manager.Randomise("P1").Refused(409, "site", "version-not-adopted");
        await manager.Adopt(2);
        await manager.Randomise("P1").Ok();

        await manager.Amend(RandomisedStudy.TwoArms, changed).Refused(409, "randomisation");
    }
}
