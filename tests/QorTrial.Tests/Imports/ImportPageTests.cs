using System.Text;
using QorTrial.Tests.Http;
using QorTrial.Tests.Support;
using static QorTrial.Tests.Imports.Importing;

namespace QorTrial.Tests.Imports;

[Collection<SharedServer>]
public sealed class ImportPageTests(TrialServer server)
{
    private static readonly (string, string) AsForm = ("Content-Type", "application/x-www-form-urlencoded");

    /// <summary>
    /// Uploads participants as the page's form does, and gives the import's address once it shows that title.
    /// </summary>
    internal static async Task<string> UploadAsync(
        Api manager,
        string study,
        string file,
        string title,
        params (string Name, string Value)[] fields
    )
    {
        using var form = new MultipartFormDataContent("part")
        {
            { new ByteArrayContent(Encoding.UTF8.GetBytes(file)), "file", "<b>log.csv" },
        };
        foreach (
            var (name, value) in fields.Append((Name: "kind", Value: "participants")).DistinctBy(field => field.Name)
        )
        {
            form.Add(new StringContent(value), name);
        }

        var reply = await manager.Post(
            $"/studies/{study}/imports",
            await form.ReadAsByteArrayAsync(),
            ("Content-Type", "multipart/form-data; boundary=part")
        );
        Assert.True(reply.Status == 303, reply.Text);
        var address = reply.Response.Headers.Location.OriginalString;
        await ShowsAsync(manager, address, title);
        return address;
    }

    [Fact]
    public async Task An_upload_is_previewed_and_stored_only_when_its_owner_confirms()
    {
        var study = await server.NewStudyAsync(Protocol);
        var colleague = await server.GrantAsync(study.Study, "manager");

        var address = await UploadAsync(study, study.Study, People, "Preview of the import");

        Assert.Contains("&lt;b&gt;log.csv", (await study.Get(address)).Text, StringComparison.Ordinal);
        Assert.Equal(404, (await colleague.Post(address, "confirmed=true", AsForm)).Status);
        Assert.Empty(await study.Items("participants"));
        await study.Post(address, "confirmed=true", AsForm);
        Assert.Equal(303, (await study.Post(address, "confirmed=false", AsForm)).Status);
        await ShowsAsync(study, address, "Imported");
        Assert.Equal("<b>log.csv", (string)(await study.Items("participants/7/history"))[0]["data"]["source"]["file"]);
    }

    [Fact]
    public async Task The_page_takes_a_map_and_missing_value_codes()
    {
        var study = await server.NewStudyAsync(Protocol);
        await study.ImportPeople(People).Ok();

        var address = await UploadAsync(
            study,
            study.Study,
            "participant,visit,completedAt,m1,m2\n007,baseline,2026-02-01,4,UNK",
            "Preview of the import",
            ("kind", "submissions"),
            ("instrument", "mood"),
            ("missing", "UNK"),
            ("map", "  prefix: m\r\n  shift: -1")
        );
        await study.Post(address, "confirmed=true", AsForm);
        await ShowsAsync(study, address, "Imported");

        Assert.Contains(",3,\n", (await study.Get("exports/answers.csv?instrument=mood")).Text);
    }

    [Fact]
    public async Task A_cancelled_preview_cannot_be_confirmed_and_faults_can_be_downloaded()
    {
        var study = await server.NewStudyAsync(Protocol);
        var cancelled = await UploadAsync(study, study.Study, People, "Preview of the import");

        await study.Post(cancelled, "confirmed=false", AsForm);
        await study.Post(cancelled, "confirmed=true", AsForm);
        var refused = await UploadAsync(
            study,
            study.Study,
            "id,site,screenedOn,age\nA,rome,2026-02-01,old",
            "The file was refused"
        );

        await ShowsAsync(study, cancelled, "The import has stopped");
        Assert.Equal(
            "\uFEFFrow,column,cause\n2,age,\"Expected a number, not 'old'.\"\n",
            (await study.Get($"{refused}/faults.csv")).Text
        );
        Assert.Empty(await study.Items("participants"));
    }

    [Fact]
    public async Task An_import_at_work_reloads_its_page_and_one_whose_node_fell_silent_says_so()
    {
        var study = await server.NewStudyAsync(Protocol);
        var address = await UploadAsync(study, study.Study, "id", "Preview of the import");
        await study.Post(address, "confirmed=true", AsForm);
        await ShowsAsync(study, address, "Imported");
        Task SetAsync(string members) =>
            server.SqlAsync(
                "update mt_doc_import_job set data = data || $1::jsonb where id = $2",
                members,
                address.Split('/')[^1]
            );

        await SetAsync("""{"state":"storing","progress":{"stage":"storing","done":300,"total":1200}}""");
        var working = await study.Get(address);
        await SetAsync("""{"pulse":"2020-01-01T00:00:00Z","report":null}""");

        Assert.Equal("2", working.Response.Headers.GetValues("Refresh").Single());
        Assert.Contains("Storing: 300 of 1,200 participants", working.Text, StringComparison.Ordinal);
        Assert.Contains("The import was interrupted.", (await study.Get(address)).Text, StringComparison.Ordinal);
    }

    private static Task ShowsAsync(Api manager, string address, string title) =>
        Eventually.HoldsAsync(title, async () =>
            (await manager.Get(address)).Text.Contains($"<h1>{title}</h1>", StringComparison.Ordinal)
        );
}
