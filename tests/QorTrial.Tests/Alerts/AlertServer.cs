using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Configuration;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Alerts;

[CollectionDefinition]
public sealed class SharedAlertServer : ICollectionFixture<AlertServer>;

/// <summary>A server with a mail server and a webhook receiver beside it, all on loopback.</summary>
public class AlertServer : TrialServer
{
    /// <summary>With surgery on 1 March 2026, the window is 2 to 4 March in Seoul.</summary>
    public const string Protocol = """
        id: alerts
        title: Recovery
        sites: [{ id: seoul, timeZone: Asia/Seoul, language: ko }, { id: rome, timeZone: Europe/Rome }]
        milestones: [surgery]
        visits: [{ id: day2, anchor: surgery, day: 2, window: { early: 1, late: 1 }, severity: major, instruments: [vas] }]
        withdrawalReasons: [{ id: lost, text: Lost }]
        alerts: { scores: [{ id: severe-pain, instrument: vas, scale: pain, atLeast: 70 }] }
        """;

    private readonly ConcurrentDictionary<string, Hook> hooks = new();
    private WebApplication receiver;

    public MailServer Mail { get; } = new();

    public static async Task Enrol(StudyApi study, string id, string surgery = "2026-03-01", string site = "seoul")
    {
        var path = $"participants/{Uri.EscapeDataString(id)}";
        await study
            .Post(
                "participants",
                new
                {
                    id,
                    site,
                    screenedOn = "2025-01-01",
                    fields = new { },
                }
            )
            .Ok();
        await study.Post($"{path}/enrollment", new { consentedOn = "2025-01-01", enrolledOn = "2025-01-01" }).Ok();
        await study.Put($"{path}/milestones/surgery", new { date = surgery }).Ok();
    }

    public override async ValueTask InitializeAsync()
    {
        receiver = await LoopbackSite.StartAsync(context => hooks[context.Request.Path].ReceiveAsync(context));
        await base.InitializeAsync();
    }

    public override async ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        await base.DisposeAsync();
        await receiver.DisposeAsync();
        await Mail.DisposeAsync();
    }

    public Hook NewHook()
    {
        var path = $"/{Guid.NewGuid():N}";
        return hooks[path] = new(receiver.Urls.First() + path);
    }

    public async Task<Hook> HookAsync(
        StudyApi study,
        string[] kinds = null,
        string site = null,
        string minSeverity = null
    )
    {
        var hook = NewHook();
        var rule = await study
            .Post(
                "alert-rules",
                new
                {
                    channel = "webhook",
                    target = hook.Url,
                    kinds,
                    site,
                    minSeverity,
                }
            )
            .Ok();
        (hook.Rule, hook.Secret) = ((string)rule["id"], (string)rule["secret"]);
        return hook;
    }

    public Task AdvanceAsync(int seconds) => AdvanceToAsync(Clock.GetUtcNow().AddSeconds(seconds).ToString("O"));

    protected override void Configure(WebApplicationBuilder builder) =>
        builder.Configuration.AddInMemoryCollection(
            new Dictionary<string, string>(Mail.Settings)
            {
                ["QORTRIAL_WEBHOOK_HOSTS"] = "127.0.0.1",
                ["QORTRIAL_PUBLIC_URL"] = "https://trials.example.org/",
            }
        );
}

public sealed record Call(Dictionary<string, string> Headers, string Body)
{
    public JsonNode Json => JsonNode.Parse(Body);

    public string Id => Headers["webhook-id"];
}

public sealed class Hook(string url)
{
    public string Url => url;

    public string Rule { get; set; }

    public string Secret { get; set; }

    public Func<Task<int>> Answer { get; set; } = () => Task.FromResult(204);

    public string RetryAfter { get; set; }

    public ConcurrentQueue<Call> Calls { get; } = new();

    /// <summary>Each call as "type participant kind", in the order of arrival.</summary>
    public List<string> Told =>
        [
            .. Calls.Select(call =>
                $"{call.Json["type"]} {call.Json["data"]["participant"]} {call.Json["data"]["kind"]}".Trim()
            ),
        ];

    public void Answers(int status) => Answer = () => Task.FromResult(status);

    public async Task ReceiveAsync(HttpContext context)
    {
        using var reader = new StreamReader(context.Request.Body);
        Calls.Enqueue(
            new(
                context.Request.Headers.ToDictionary(header => header.Key, header => header.Value.ToString()),
                await reader.ReadToEndAsync()
            )
        );
        context.Response.Headers.Location = url;
        context.Response.Headers.RetryAfter = RetryAfter is "" ? null : RetryAfter;
        context.Response.StatusCode = await Answer();
    }
}
