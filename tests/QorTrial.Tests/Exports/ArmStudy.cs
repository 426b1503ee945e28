using QorTrial.Tests.Support;

namespace QorTrial.Tests.Exports;

/// <summary>
/// A small randomised trial with one of each thing that can befall a participant. Its arms come from a list, and so are
/// known: R1 and R3 get the first arm that is given, R2 and R4 the second.
/// </summary>
internal sealed record ArmStudy(StudyApi Manager, StudyApi Statistician)
{
    private static Task<ArmStudy> entered;

    /// <summary>A double-blind one. It is entered once, and tests only read it.</summary>
    public static Task<ArmStudy> OnAsync(TrialServer server) => entered ??= EnterAsync(server);

    public static async Task<ArmStudy> EnterAsync(
        TrialServer server,
        string blinding = "double",
        string first = "verumab",
        string second = "placebo"
    )
    {
        // The window stays open for long, so that no form is missed if another test moves the clock.
        var study = await server.NewStudyAsync(
            RandomisedStudy
                .Protocol($"method: list, strata: [{{ field: age, cuts: [65] }}], blinding: {blinding}")
                .Replace("late: 2", "late: 300", StringComparison.Ordinal)
        );
        var statistician = await server.GrantAsync(study.Study, "statistician");
        await statistician
            .UploadList($"arm,age\n{first},<65\n{second},<65\n{first},<65\n{second},>=65\n{first},>=65")
            .Ok();
        foreach (var (id, site, age) in new[] { ("R1", "seoul", 50), ("R2", "seoul", 64), ("R3", "busan", 30) })
        {
            await study.Admit(id, site, age);
            await study.Randomise(id).Ok();
        }

        await study.Post("cuts", new { name = "three" }).Ok();
        await study.Admit("R4", "busan", 70);
        await study.Randomise("R4").Ok();
        await study.Admit("WAITS");
        await study.Admit("LEFT");
        await study
            .Post("participants", """{"id":"YOUNG","site":"seoul","screenedOn":"2026-02-01","fields":{"age":17}}""")
            .Ok();

        await study.Submit("R1", "day1", "2026-03-01", "vas", 20).Ok();
        await study.Post("participants/R2/fields", new { reason = "Passport", fields = new { age = 66 } }).Ok();
        await study.Post("participants/R2/randomisation/error", new { reason = "=Wrong record" }).Ok();
        await study.Post("participants/R3/withdrawal", new { date = "2026-03-01", reason = "lost" }).Ok();
        await study.Post("participants/LEFT/withdrawal", new { date = "2026-02-10", reason = "lost" }).Ok();
        if (blinding == "double")
        {
            var investigator = await server.GrantAsync(study.Study, "investigator", "busan");
            await investigator.Post("participants/R4/unblinding", new { reason = "Anaphylaxis" }).Ok();
            await investigator.Post("participants/R4/unblinding", new { reason = "Asked again at night" }).Ok();
        }

        return new(study, statistician);
    }

    /// <summary>What the audit trail says of the unblinded reads that an action causes.</summary>
    public async Task<List<string>> ReadsOfAsync(Func<Task> action)
    {
        async Task<List<string>> AllAsync() =>
            [.. (await Manager.Items("audit/trail?type=unblinded_read")).Select(entry => entry.ToJsonString())];

        var before = await AllAsync();
        await action();
        return [.. (await AllAsync()).Except(before)];
    }
}
