using System.Text;
using QorTrial.Tests.Alerts;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Allocation;

[Collection<SharedAlertServer>]
public sealed class ListTests(AlertServer server)
{
    private const string Plan = "method: list, strata: [site, smoker, { field: age, cuts: [40, 65] }]";
    private const string Header = "arm,site,smoker,age\n";
    private const string Clean =
        Header
        + "verumab,seoul,true,<40\nplacebo,busan,false,40 to <65\nplacebo,seoul,true,<40\nverumab,seoul,false,>=65\n";

    [Fact]
    public async Task A_list_as_people_save_it_is_the_same_list()
    {
        var (_, statistician) = await server.TrialAsync(Plan);
        const string Typed =
            "Block;Age;Smoker;Site;Arm\r\n1;Under 40;Yes;Seoul; Verumab 10 mg \r\n1;40–64;no;BUSAN;Placebo\r\n\r\n"
            + "2;≤39;1;seoul;PLACEBO\r\n2;65+;0;seoul;verumab\r\n;;;;\r\n";
        const string FromR =
            "\"\",\"arm\",\"site\",\"smoker\",\"age\"\n\"1\",\"verumab\",\"seoul\",TRUE,\"< 40\"\n\"2\",\"placebo\",\"busan\",FALSE,\"[40,65)\"\n"
            + "\"3\",\"placebo\",\"seoul\",TRUE,\"< 40\"\n\"4\",\"verumab\",\"seoul\",FALSE,\"≥ 65\"\n";
        object[] files =
        [
            Clean,
            "\uFEFF" + Typed,
            Encoding.Unicode.GetBytes("\uFEFF" + Typed.Replace(';', '\t')),
            FromR,
        ];
        foreach (var file in files)
        {
            await statistician.UploadList(file).Ok();
        }

        Assert.Equal((4L, 1L), (await CountAsync("*"), await CountAsync("distinct data -> 'rows'")));

        async Task<long> CountAsync(string what) =>
            (long)
                await server.SqlAsync(
                    $"select count({what}) from mt_events where stream_id = 'blind/{statistician.Study}'"
                );
    }

    [Theory]
    [InlineData("arm,site,age\nplacebo,seoul,<40\n", "row 1", "no column 'smoker'")]
    [InlineData(Header, "file", "no rows")]
    [InlineData(Header + "sham,seoul,true,<40\n", "row 2, column arm", "'placebo', 'verumab', not 'sham'")]
    [InlineData(Header + "placebo,,true,<40\n", "row 2, column site", "not a blank")]
    [InlineData(Header + "placebo,seoul,true,2\n", "row 2, column age", "'<40', '40 to <65', '>=65'")]
    [InlineData(Header + "placebo,seoul,true,40-65\n", "row 2, column age", "not '40-65'")]
    public async Task A_faulty_list_is_refused_whole(string file, string place, string cause)
    {
        var (_, statistician) = await server.TrialAsync(Plan);

        Assert.Contains(cause, await statistician.UploadList(file).Refused(422, place));
        Assert.Null((await statistician.Get("randomisation/design").Ok())["digest"]);
    }

    [Fact]
    public async Task A_warning_goes_out_before_a_stratum_runs_dry_and_the_pharmacy_is_mailed_without_the_arm()
    {
        var (manager, statistician) = await server.TrialAsync("method: list, strata: [site]");
        var hook = await server.HookAsync(manager);
        var pharmacy = $"pharmacy@{manager.Study}.example";
        await manager
            .Post(
                "alert-rules",
                $$"""{"channel":"email","target":"{{pharmacy}}","kinds":["allocation"],"site":"busan"}"""
            )
            .Ok();
        await statistician
            .UploadList(
                "arm,site\n"
                    + string.Concat(
                        Enumerable.Repeat("verumab,seoul\n", 12).Concat(Enumerable.Repeat("verumab,busan\n", 6))
                    )
            )
            .Ok();

        await manager.RandomiseMany(1, 12);
        await manager.RandomiseMany(1, 2, "busan");

        await Eventually.HoldsAsync("all is sent", () =>
            Task.FromResult(hook.Calls.Count >= 4 && server.Mail.To(pharmacy).Count >= 2)
        );
        Assert.Equal(
            ["busan 5", "seoul 0", "seoul 10", "seoul 3"],
            hook.Calls.Select(call => $"{call.Json["data"]["strata"]["site"]} {call.Json["data"]["rowsLeft"]}")
                .Order(StringComparer.Ordinal)
        );
        var mails = server.Mail.To(pharmacy).ConvertAll(mail => $"{mail.Message.Subject} {mail.Message.TextBody}");
        Assert.Contains(mails, mail => mail.Contains("busan1 at busan: randomised as number 13"));
        Assert.All(mails, mail => Assert.DoesNotContain("verumab", mail, StringComparison.OrdinalIgnoreCase));
    }
}
