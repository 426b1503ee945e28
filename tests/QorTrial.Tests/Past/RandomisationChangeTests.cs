using QorTrial.Tests.Exports;
using QorTrial.Tests.Http;
using QorTrial.Tests.Pages;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Past;

[Collection<SharedServer>]
public sealed class RandomisationChangeTests(TrialServer server)
{
    [Fact]
    public async Task A_comparison_shows_a_randomisation_and_its_marking_and_no_arm()
    {
        var (manager, statistician) = await ArmStudy.OnAsync(server);
        var items = await statistician.Items("cuts/comparison?from=three");

        Assert.Equal(
            [
                "R2 corrected: made in error yes: =Wrong record",
                "R4 new: number 4, randomised on 1 Mar 2026, stratum age 65 or more, made in error no",
            ],
            items
                .Where(item => (string)item["subject"] == "randomisation")
                .Select(item =>
                    $"{item["participant"]} {item["kind"]}: "
                    + string.Join(", ", item["changes"].AsArray().Select(change => $"{change["what"]} {change["new"]}"))
                )
        );
        Assert.Equal(
            items.Select(item => item.ToJsonString()),
            (await manager.Items("cuts/comparison?from=three")).Select(item => item.ToJsonString())
        );
    }

    [Fact]
    public async Task A_signer_is_shown_the_randomisation_and_no_arm_even_after_breaking_the_blind()
    {
        var (manager, _) = await ArmStudy.OnAsync(server);
        var investigator = await server.GrantAsync(manager.Study, "investigator", "busan");
        var page = await investigator.Page("participants/R4/signature").Shows();

        Assert.Contains(
            "Number 4 Randomised on 1 Mar 2026 Stratum age 65 or more Made in error no",
            page,
            StringComparison.Ordinal
        );
        Assert.DoesNotContain("placebo", page, StringComparison.OrdinalIgnoreCase);
    }
}
