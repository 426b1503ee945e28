using QorTrial.Testing;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Audit;

/// <summary>One server for the classes that tamper with the database, each in studies of its own.</summary>
[CollectionDefinition]
public sealed class AuditServer : ICollectionFixture<TrialServer>
{
    public const string Note = "Her son 김철수 rang: \"no\" \\ \u2028\u0001\t😀";

    /// <summary>Two participants at two sites, with a score of 17 digits, a text field and a note.</summary>
    public static async Task<StudyApi> StudyAsync(TrialServer server)
    {
        var study = await server.NewStudyAsync(
            Repository
                .Read("docs/examples/qor40k.yaml")
                .Replace("\nfields:\n", "\nfields:\n  remark: { type: text }\n", StringComparison.Ordinal)
        );
        await study.Enrol("P1", surgery: "2026-02-27");
        await study.Enrol("P2", "jeonju", surgery: "2026-02-27");
        await study.Submit("P1", "preop", "2026-02-26T10:00", "sf36v2", 2).Ok();
        await study.Submit("P2", "preop", "2026-02-26T11:00", "vas", 0.0000001m).Ok();
        await study
            .Post(
                "participants/P1/withdrawal",
                new
                {
                    date = "2026-02-28",
                    reason = "lost",
                    note = Note,
                }
            )
            .Ok();
        Assert.Null((await study.Get("flow").Ok())["stale"]);
        return study;
    }
}
