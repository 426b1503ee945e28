using Microsoft.Extensions.DependencyInjection;
using QorTrial.Application.Wording;
using QorTrial.Domain.Instruments;
using QorTrial.Tables;
using QorTrial.Testing;
using QorTrial.Tests.Http;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Wording;

[Collection<SharedServer>]
public sealed class WordingTests(TrialServer server)
{
    private static readonly string Qor40 =
        "item,code,text\n"
        + string.Concat(
            Enumerable
                .Range(1, 40)
                .Select(item =>
                    $"q{item},,질문 {item}\n"
                    + string.Concat(Enumerable.Range(1, 5).Reverse().Select(code => $"q{item},{code},보기 {code}\n"))
                )
        );

    [Theory]
    [InlineData("qor40", "en", 5)]
    [InlineData("qor40", "ko", 1)]
    [InlineData("qualeffo41", "id", 1)]
    public void The_published_forms_load_in_their_display_order(string id, string language, int firstOptionOfItem22)
    {
        using var file = File.OpenRead(Repository.ReferenceData($"wording/{id}.{language}.csv"));
        using var table = WordingFile.Open(file, new());

        var wording = WordingFile.Read(table, BuiltInInstruments.Find(id));

        Assert.Empty(table.Faults.Listed);
        Assert.Equal(firstOptionOfItem22, wording.Items[21].Options[0].Code);
        Assert.True(wording.Fits(BuiltInInstruments.Find(id)));
        Assert.False(wording.Fits(BuiltInInstruments.Find("qor15")));
    }

    [Fact]
    public async Task Changed_words_make_a_version_and_the_same_words_do_not()
    {
        var study = await server.NewStudyAsync();

        var first = await study.Put("wording/qor40/KO", Qor40).Ok();
        var again = await study
            .Put("wording/qor40/ko", TextEncodings.Find("cp949").GetBytes(Qor40.Replace(',', ';')))
            .Ok();
        var (old, changed) = (
            await study.Get("wording/qor40/ko").Ok(),
            await study.Put("wording/qor40/ko", Qor40.Replace("질문 1\n", "<b>숨</b>\n")).Ok()
        );
        var latest = await study.Get("wording/qor40/ko").Ok();

        Assert.Equal(
            [(1, true), (1, false), (2, true)],
            new[] { first, again, changed }.Select(receipt => ((int)receipt["version"], (bool)receipt["changed"]))
        );
        Assert.Contains("CP949", (string)again["notices"][0]);
        Assert.Equal("<b>숨</b>", (string)latest["items"][0]["question"]);
        Assert.Equal([5, 4, 3, 2, 1], latest["items"][0]["options"].AsArray().Select(option => (int)option["code"]));
        Assert.Equal(old.ToJsonString(), (await study.Get("wording/qor40/ko?version=1").Ok()).ToJsonString());
        Assert.Equal(
            """[{"instrument":"qor40","language":"ko","version":2,"fits":true}]""",
            (await study.Get("wording").Ok())["items"].ToJsonString()
        );
        Assert.True((bool)(await study.Get("audit/verification").Ok())["valid"]);

        var queries = server.Host.Services.GetRequiredService<WordingQueries>();
        Assert.Equal(2, (await queries.FindAsync(study.Study, BuiltInInstruments.Find("qor40"), "ko-kr")).Version);
        Assert.Null(await queries.FindAsync(study.Study, BuiltInInstruments.Find("qor40"), "en"));
    }

    [Fact]
    public async Task A_file_that_lacks_anything_is_refused_and_stores_nothing()
    {
        var study = await server.NewStudyAsync();
        Task<string> Refusal(string file, string field) =>
            study.Put("wording/qor40/ko", file).Refused(422, field, "invalid-table");

        Assert.Equal(
            "The item q40 is missing.",
            await Refusal(Qor40[..Qor40.IndexOf("q40", StringComparison.Ordinal)], "file")
        );
        Assert.Equal("q1 has no row for the option 3.", await Refusal(Qor40.Replace("q1,3,보기 3\n", ""), "row 2"));
        Assert.StartsWith("q1 has no question.", await Refusal(Qor40.Replace("q1,,질문 1\n", ""), "row 2"));
        Assert.Equal(
            "Option 5 of q1 is already given in row 3.",
            await Refusal(Qor40 + "q1,5,x", "row 242, column code")
        );
        Assert.Contains("not 6", await Refusal(Qor40 + "q1,6,x", "row 242, column code"));
        await study.Put("wording/qor40/korean", Qor40).Refused(422, "language");
        await study.Put("wording/cesd/ko", Qor40).Refused(404, "instrument");
        await study.Get("wording/qor40/ko").Refused(404, "wording");
    }
}
