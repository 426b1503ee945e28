using QorTrial.Tests.Support;

namespace QorTrial.Tests.Allocation;

internal static class Trials
{
    public const string Blocks = "method: blocks, strata: [site], blinding: double";

    public static async Task<(StudyApi Manager, StudyApi Statistician)> TrialAsync(
        this TrialServer server,
        string randomisation = Blocks,
        string arms = RandomisedStudy.TwoArms
    )
    {
        var manager = await server.NewStudyAsync(RandomisedStudy.Protocol(randomisation, arms));
        return (manager, await server.GrantAsync(manager.Study, "statistician"));
    }

    public static Task<Reply> Amend(this StudyApi manager, string arms, string randomisation = Blocks) =>
        manager.Post(
            "amendments",
            new
            {
                reason = "Synthetic",
                protocol = RandomisedStudy.Protocol(randomisation, arms).Replace("id: qor40k", $"id: {manager.Study}"),
            }
        );

    public static Task Adopt(this StudyApi manager, int version, string site = "seoul") =>
        manager
            .Post(
                "adoptions",
                new
                {
                    site,
                    version,
                    from = "2026-03-01",
                }
            )
            .Ok();

    /// <summary>Admits and randomises people whose ids are the site and a number.</summary>
    public static async Task RandomiseMany(this StudyApi manager, int from, int count, string site = "seoul")
    {
        foreach (var number in Enumerable.Range(from, count))
        {
            await manager.Admit($"{site}{number}", site, 20 + (number * 7 % 70), number % 3 == 0 ? "male" : "female");
            await manager.Randomise($"{site}{number}").Ok();
        }
    }
}
