using System.Text.Json.Nodes;
using QorTrial.Testing;

namespace QorTrial.Tests.Support;

/// <summary>
/// A caller within one study, with shorthands for the paper's protocol. Paths are relative to the study.
/// </summary>
public sealed class StudyApi(Func<HttpClient> client, string token, string study)
    : Api(client, token, $"/api/studies/{study}")
{
    public string Study => study;

    /// <summary>The paper's protocol file, as that study's.</summary>
    public static string Protocol(string study) =>
        Repository.Read("docs/examples/qor40k.yaml").Replace("id: qor40k", $"id: {study}", StringComparison.Ordinal);

    public static Dictionary<string, object> EligibleFields(int age = 50) =>
        new()
        {
            ["age"] = age,
            ["asa"] = 1,
            ["electiveGeneralAnesthesia"] = true,
            ["readsKorean"] = true,
            ["cognitiveImpairment"] = false,
            ["severeIllness"] = false,
            ["substanceAbuse"] = false,
            ["willing"] = true,
        };

    /// <summary>The same code for every item.</summary>
    public static Dictionary<string, decimal?> Answers(int items, decimal code) =>
        Enumerable.Range(1, items).ToDictionary(item => $"q{item}", _ => (decimal?)code);

    public Task<Reply> Screen(string id, string site = "seoul", int age = 50, string on = "2026-02-01") =>
        Post(
            "participants",
            new
            {
                id,
                site,
                screenedOn = on,
                fields = EligibleFields(age),
            }
        );

    /// <summary>Screens and enrols on 1 February 2026, and confirms the surgery if it has a date.</summary>
    public async Task Enrol(string id, string site = "seoul", string surgery = null)
    {
        await Screen(id, site).Ok();
        await Post(
                $"participants/{Uri.EscapeDataString(id)}/enrollment",
                new { consentedOn = "2026-02-01", enrolledOn = "2026-02-01" }
            )
            .Ok();
        if (surgery is not null)
        {
            await Put($"participants/{Uri.EscapeDataString(id)}/milestones/surgery", new { date = surgery }).Ok();
        }
    }

    /// <summary>Submits a QoR-40, SF-36 or pain scale with the same code throughout.</summary>
    public Task<Reply> Submit(
        string id,
        string visit,
        string completedAt,
        string instrument = "qor40",
        decimal code = 3
    ) =>
        Post(
            $"participants/{Uri.EscapeDataString(id)}/submissions",
            new
            {
                visit,
                instrument,
                completedAt,
                answers = Answers(
                    instrument switch
                    {
                        "qor40" => 40,
                        "vas" => 1,
                        _ => 36,
                    },
                    code
                ),
            }
        );

    public async Task<JsonNode> Form(string id, string visit, string instrument = "qor40") =>
        (await Get($"participants/{id}").Ok())["forms"]
            .AsArray()
            .Single(form => (string)form["visit"] == visit && (string)form["instrument"] == instrument);

    /// <summary>Each as "participant visit kind", in order.</summary>
    public async Task<List<string>> Deviations(string query = "") =>
        [
            .. (await Items($"deviations{query}"))
                .Select(item => $"{item["participant"]} {item["visit"]} {item["kind"]}")
                .Order(StringComparer.Ordinal),
        ];
}
