using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using QorTrial.Application.Audit;
using QorTrial.Application.Storage;
using QorTrial.Store.Events;
using QorTrial.Testing;
using QorTrial.Tests.Audit;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Allocation;

/// <summary>
/// Both offline verifiers draw the allocations again. One is in Python, and shares no code with the server.
/// </summary>
public sealed class ProofTests(TrialServer server) : IClassFixture<TrialServer>
{
    private const string Unequal = "[{ id: placebo, ratio: 2 }, { id: verumab, ratio: 3 }, { id: novumab }]";
    private const string Strata = "strata: [site, sex, { field: age, cuts: [40, 65] }]";

    [Fact]
    public async Task The_people_of_a_real_trial_get_their_real_arms_and_one_changed_arm_fails_its_export()
    {
        var file = Repository.ReferenceData("trials/indo/participants.csv");
        var people = File.ReadLines(file).Skip(1).Select(line => line.Split(',')).ToList();
        var sites = people
            .Select(person => person[1])
            .Distinct()
            .Select(site => $"  - {{ id: {site}, timeZone: UTC }}\n");
        var manager = await server.NewStudyAsync(
            RandomisedStudy
                .Protocol("method: list, strata: [site]", "[{ id: placebo, control: true }, { id: indomethacin }]")
                .Replace("sites:\n", "sites:\n" + string.Concat(sites))
        );
        var statistician = await server.GrantAsync(manager.Study, "statistician");
        await statistician.UploadList(await File.ReadAllBytesAsync(file)).Ok();

        // The sites work side by side, each in its own order.
        await Task.WhenAll(
            people
                .GroupBy(person => person[1])
                .Select(async site =>
                {
                    foreach (var person in site)
                    {
                        await manager.Admit(
                            person[0],
                            site.Key,
                            int.Parse(person[3], CultureInfo.InvariantCulture),
                            person[4]
                        );
                        await manager.Randomise(person[0]).Ok();
                    }
                })
        );

        var allocations = await statistician.Items("randomisation/allocations");
        Assert.Equal(Enumerable.Range(1, 602), allocations.Select(item => (int)item["number"]));
        Assert.Equal(
            people.Select(person => $"{person[0]} {person[2]}").Order(),
            allocations.Select(item => $"{item["participant"]} {item["arm"]}").Order()
        );
        var seal = await manager.SealAsync();
        await manager.LockAndUnblind();
        var lines = await manager.ExportAsync();
        await Verifiers.ExpectAsync(0, lines, seal);
        var changed = Change(lines, "arm_allocated", 300, data =>
            data["arm"] = (string)data["arm"] == "placebo" ? "indomethacin" : "placebo"
        );
        await AssertFailsAsync(changed, seal, "Allocation 300,", "allocation 300");
    }

    [Theory]
    [InlineData("blocks", """{"blockSizes":[6,12,18]}""")]
    [InlineData("minimisation", """{"probability":0.7125}""")]
    public async Task Every_allocation_is_drawn_again_once_the_study_is_unblinded(string method, string design)
    {
        var (manager, statistician) = await server.TrialAsync($"method: {method}, {Strata}", Unequal);
        await statistician.Put("randomisation/design", design).Ok();
        await statistician.Put("randomisation/design", design).Ok();
        await Task.WhenAll(manager.RandomiseMany(1, 60), manager.RandomiseMany(1, 20, "busan"));
        var early = await manager.SealAsync();
        Assert.Contains(
            "80 allocations were not drawn again",
            await SaidAsync(await statistician.ExportAsync(), early)
        );
        Assert.Equal(80, (int)(await manager.Get("audit/verification").Ok())["allocations"]["drawnAgain"]);

        await manager.LockAndUnblind();

        var (late, lines) = (await manager.SealAsync(), await manager.ExportAsync());
        Assert.Contains("All 80 allocations were drawn again", await SaidAsync(lines, early));
        Assert.DoesNotContain("Later events", await SaidAsync(lines, late));
        var site = await server.GrantAsync(manager.Study, "coordinator", "busan");
        Assert.Contains("20 allocations were not drawn again", await SaidAsync(await site.ExportAsync(), null));
    }

    /// <summary>
    /// The forger is the server itself, before any seal: every digest and every chain fits what it stored. Only drawing
    /// again can show it.
    /// </summary>
    [Theory]
    [InlineData("blocks", """{"blockSizes":[4]}""")]
    [InlineData("minimisation", """{"probability":0.8}""")]
    [InlineData("list", "")]
    public async Task A_server_that_steered_a_patient_is_found_out(string method, string design)
    {
        var (manager, statistician) = await server.TrialAsync($"method: {method}");
        await (
            method == "list"
                ? statistician.UploadList("arm\n" + string.Concat(Enumerable.Repeat("placebo\nverumab\n", 4)))
                : statistician.Put("randomisation/design", design)
        ).Ok();
        await manager.RandomiseMany(1, 8);
        var seal = await manager.SealAsync();
        await manager.LockAndUnblind();
        var lines = await manager.ExportAsync();
        static void Swap(JsonNode data) => data["arm"] = (string)data["arm"] == "placebo" ? "verumab" : "placebo";
        Task FailsAsync(List<string> forged, string ours, string theirs) =>
            AssertFailsAsync(Forge(forged), null, ours, theirs);

        await Verifiers.ExpectAsync(0, Forge(lines), seal);
        var steered = Change(Change(lines, "arm_allocated", 7, Swap), "arm_allocated", 5, Swap);
        await FailsAsync(
            steered,
            "Allocation 5, .* another arm than the design",
            "allocation 5, .* another arm than the design"
        );
        await AssertFailsAsync(
            Forge(steered, digestsToo: false),
            seal,
            "Allocation 5, .* digest",
            "allocation 5, .* digest"
        );

        // It could also claim that only one arm was open, or that another system had allocated.
        var narrowed = Change(lines, "arm_allocated", 5, data =>
            data["arms"] = new JsonArray(new JsonObject { ["arm"] = (string)data["arm"], ["ratio"] = 1 })
        );
        await FailsAsync(narrowed, "Allocation 5, .* arms of the protocol", "allocation 5, .* other arms");
        static void Outsource(JsonNode data) => data["method"] = "external";
        await FailsAsync(
            Change(Change(steered, "arm_allocated", 5, Outsource), "participant_randomised", 5, Outsource),
            "Allocation 5, .* by the method",
            "allocation 5, .* another method"
        );

        // Nor does it help to leave the blind's stream out, or its end.
        await AssertFailsAsync([.. lines.Where(line => !line.Contains("\"blind/"))], seal, "is missing", "is missing");
        var last = lines.FindLast(line => line.Contains("\"blind/"));
        await AssertFailsAsync([.. lines.Except([last])], seal, "Allocation 8, .* missing", "allocation 8, .* missing");
    }

    [Fact]
    public async Task The_servers_own_check_finds_a_changed_arm_under_the_blind_without_naming_it()
    {
        var (manager, statistician) = await server.TrialAsync("method: list");
        await statistician.UploadList("arm\nplacebo\nplacebo\n").Ok();
        await manager.RandomiseMany(1, 2);

        await server.TamperAsync(
            $$"""update mt_events set data = data || '{"arm": "verumab"}' where stream_id = 'blind/{{manager.Study}}' and version = 3"""
        );

        var verification = await manager.Get("audit/verification").Ok();
        Assert.StartsWith("Allocation 2,", (string)verification["problems"][0]["message"]);
        Assert.DoesNotMatch("placebo|verumab", verification.ToJsonString());
    }

    private static async Task<string> SaidAsync(List<string> lines, string seal) =>
        (await Verifiers.RunAsync(0, lines, seal)).Ours;

    private static async Task AssertFailsAsync(List<string> lines, string seal, string ours, string theirs)
    {
        var said = await Verifiers.RunAsync(1, lines, seal);
        Assert.Matches(ours, said.Ours.Split('\n')[0]);
        Assert.Matches(theirs, said.Theirs);
    }

    private static List<string> Change(List<string> lines, string type, int number, Action<JsonNode> change) =>
        lines.ConvertAll(line =>
            JsonNode.Parse(line) is var entry && (string)entry["type"] == type && (int)entry["data"]["number"] == number
                ? Verifiers.Edit(line, edited => change(edited["data"]))
                : line
        );

    /// <summary>Computes the allocations' digests and every chain again, so that they fit the data as it is.</summary>
    private static List<string> Forge(List<string> lines, bool digestsToo = true)
    {
        static AuditEntry Read(string line) => JsonSerializer.Deserialize<AuditEntry>(line, TrialJson.Options);
        foreach (var hidden in lines.Select(Read).Where(entry => digestsToo && entry.Type == "arm_allocated").ToList())
        {
            var number = hidden.Data.GetProperty("number").GetInt32();
            lines = Change(lines, "participant_randomised", number, data => data["digest"] = Chain.PayloadOf(hidden));
        }

        Dictionary<string, string> heads = [];
        return lines.ConvertAll(line =>
        {
            var entry = Read(line);
            heads[entry.Stream] = Chain.Link(heads.GetValueOrDefault(entry.Stream, Chain.Start), entry);
            return Verifiers.Edit(line, edited => edited["hash"] = heads[entry.Stream]);
        });
    }
}
