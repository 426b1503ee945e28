using QorTrial.Tests.Browser;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Links;

/// <summary>Links in the paper's study, with wording that is made up.</summary>
internal static class LinkSetup
{
    public const string Pain = "item,code,text\nq1,,통증 <script>alert(1)</script>\nq1,0,없음\nq1,100,가장 심함";

    /// <summary>Its options run from 5 down to 1.</summary>
    public static string Recovery(string word = "문항") =>
        "item,code,text\n"
        + string.Concat(
            Enumerable
                .Range(1, 40)
                .Select(item =>
                    $"q{item},,{word} {item}?\n"
                    + string.Concat(Enumerable.Range(1, 5).Reverse().Select(code => $"q{item},{code},보기 {code}\n"))
                )
        );

    /// <summary>
    /// P1's <c>preop</c> is open today. Its QoR-40 and pain scale have Korean wording; its SF-36 has none.
    /// </summary>
    public static async Task<StudyApi> WordedStudyAsync(this TrialServer server, string recovery = null)
    {
        var study = await server.NewStudyAsync();
        await study.Put("wording/qor40/ko", recovery ?? Recovery()).Ok();
        await study.Put("wording/vas/ko", Pain).Ok();
        await study.Enrol("P1");
        await study.Put("participants/P1/milestones/surgery", new { date = "2026-03-02", planned = true }).Ok();
        return study;
    }

    /// <summary>Puts a new link of the seeded study into an address of <see cref="PageTable"/>.</summary>
    public static async Task<string> FillAsync(BrowserSite site, string address)
    {
        await site.Seeded.Put("wording/vas/ko", Pain).Ok();
        var link = await site.Seeded.Post("participants/S-003/links", new { visit = "preop" }).Ok();
        return address
            .Replace("{link}", (string)link["id"], StringComparison.Ordinal)
            .Replace("{secret}", ((string)link["url"]).Split('/')[^1], StringComparison.Ordinal);
    }

    /// <summary>Gives the path of a new link.</summary>
    public static async Task<string> LinkAsync(
        this StudyApi study,
        string visit = "preop",
        string id = "P1",
        string language = null
    ) =>
        new Uri(
            (string)(await study.Post($"participants/{id}/links", new { visit, language }).Ok())["url"]
        ).AbsolutePath;
}
