using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Logging;
using Npgsql;
using QorTrial.Tests.Alerts;
using QorTrial.Tests.Support;
using QorTrial.Web.Hosting;

namespace QorTrial.Tests.Http;

/// <summary>Meters belong to the process, so no other server may run in it meanwhile.</summary>
[CollectionDefinition(DisableParallelization = true)]
public sealed class OnlyServer;

[Collection<OnlyServer>]
public sealed class TelemetryTests
{
    private const string Trace = "4bf92f3577b34da6a3ce929d0e0e4736";
    private const string Contact = "private-mailbox@home.example";

    [Fact]
    public async Task A_collector_gets_one_trace_up_to_the_webhook_and_the_metrics_and_neither_it_nor_the_log_gets_anything_private()
    {
        await using var collector = new Collector();
        await collector.StartAsync();
        await using var server = new Exporting(collector.Url);
        await server.InitializeAsync();
        var study = await server.NewStudyAsync(AlertServer.Protocol);
        var rule = await study
            .Post("alert-rules", new { channel = "webhook", target = $"{collector.Url}/private-hook" })
            .Ok();
        await AlertServer.Enrol(study, "private-id", surgery: "2026-02-28");
        await study.Put("participants/private-id/contact", new { email = Contact }).Ok();
        await study
            .Post(
                "participants",
                new
                {
                    id = "private-id",
                    site = "seoul",
                    screenedOn = "2025-02-01",
                    fields = new { },
                }
            )
            .Refused(409, "id");
        await study.Get("participants/private-id?private-id").Refused(422, "private-id");
        await study.Get("participants/private-id/history").Ok();

        var early = new
        {
            visit = "day2",
            instrument = "vas",
            completedAt = "2026-02-28",
            answers = new { q1 = 87.654m },
        };
        await study
            .Post("participants/private-id/submissions", early, ("traceparent", $"00-{Trace}-00f067aa0ba902b7-01"))
            .Ok();
        await server.AdvanceToAsync("2026-03-01T04:00:00Z");
        foreach (var step in new[] { "/participants/{id}/submissions", "ChangeParticipant", "mt_events", "deliver " })
        {
            await Eventually.HoldsAsync($"the trace has {step}", () =>
                Task.FromResult(collector.SpansOf(Trace).Any(span => span.Contains(step, StringComparison.Ordinal)))
            );
        }

        Assert.Contains(collector.HeadersAt("/private-hook", "traceparent"), parent =>
            parent?.Contains(Trace, StringComparison.Ordinal) == true
        );

        Task Shows(string metric, Func<double?, bool> expected) =>
            Eventually.HoldsAsync($"{metric} is as expected", () =>
                Task.FromResult(expected(collector.ValueOf(metric)))
            );
        await Shows("qortrial.submissions", value => value == 1);
        await Shows("qortrial.deviations.raised", value => value == 1);
        await Shows("qortrial.database.up", value => value == 1);
        await Task.WhenAll(
            Array.ConvertAll(["projection.stopped", "projection.backlog", "projection.lag", "timers.overdue"], name =>
                Shows($"qortrial.{name}", value => value == 0)
            )
        );

        var manager = await server.NewStudyAsync(RandomisedStudy.Protocol("method: list, blinding: double"));
        var statistician = await server.GrantAsync(manager.Study, "statistician");
        await statistician.UploadList("arm\nverumab\nplacebo").Ok();
        await manager.Admit("R1");
        await manager.Admit("R2");
        await manager.Randomise("R1").Ok();
        await (await server.GrantAsync(manager.Study, "investigator", "seoul"))
            .Post("participants/R1/unblinding", new { reason = "Anaphylaxis" })
            .Ok();
        Assert.Equal(["verumab"], await statistician.Arms());
        await server.SqlAsync("alter table mt_events add constraint broken check (type <> 'arm_allocated') not valid");
        await manager.Randomise("R2").Refused(500, "request");

        // What fails is logged at length, and must say no more than what succeeds.
        await server.SqlAsync(
            "alter table mt_doc_score add constraint broken check (false) not valid; alter table mt_doc_contact add constraint broken check (false) not valid"
        );
        await server.SqlAsync(
            "update wolverine.wolverine_incoming_envelopes set attempts = 1 where status = 'Scheduled'"
        );
        await study
            .Post(
                "participants/private-id/corrections",
                new
                {
                    visit = "day2",
                    instrument = "vas",
                    reason = "private-reason",
                    answers = new { q1 = 76.543m },
                }
            )
            .Ok();
        await study.Put("participants/private-id/contact", new { email = $"other-{Contact}" }).Refused(500, "request");
        await Task.WhenAll(
            Array.ConvertAll(["projection.stopped", "projection.backlog", "projection.lag", "timers.overdue"], name =>
                Shows($"qortrial.{name}", value => value > 0)
            )
        );

        await server.StopAsync();
        Assert.Contains("http.server.request.duration", collector.Text);
        Assert.Contains("violates check constraint", collector.TextAt("/v1/logs"));
        Assert.Contains(server.Log.Lines, line => line.Contains("violates check constraint", StringComparison.Ordinal));
        string[] secrets =
        [
            "private-id",
            "private-hook",
            "private-reason",
            Contact,
            "87.654",
            "76.543",
            "verumab",
            "placebo",
            study.Token,
            TrialServer.AdminToken,
            (string)rule["secret"],
            new NpgsqlConnectionStringBuilder(server.ConnectionString).Password,
        ];
        Assert.All(secrets, secret =>
            Assert.DoesNotContain(secret, collector.Text, StringComparison.OrdinalIgnoreCase)
        );
        Assert.All(secrets, secret =>
            Assert.DoesNotContain(server.Log.Lines, line => line.Contains(secret, StringComparison.OrdinalIgnoreCase))
        );
    }

    private sealed class Exporting(string endpoint) : TrialServer
    {
        public LogRecorder Log { get; } = new();

        protected override void Configure(WebApplicationBuilder builder)
        {
            // Metrics and logs go by the general variable, and traces by their own.
            builder.Configuration["OTEL_EXPORTER_OTLP_ENDPOINT"] = endpoint;
            builder.Configuration["OTEL_EXPORTER_OTLP_TRACES_ENDPOINT"] = endpoint + Collector.Traces;
            builder.Configuration["OTEL_EXPORTER_OTLP_PROTOCOL"] = "http/protobuf";
            builder.Configuration["OTEL_BSP_SCHEDULE_DELAY"] = builder.Configuration["OTEL_METRIC_EXPORT_INTERVAL"] =
                "500";
            builder.Configuration["OTEL_BLRP_MAX_QUEUE_SIZE"] = "100000";
            builder.Configuration["QORTRIAL_WEBHOOK_HOSTS"] = "127.0.0.1";
            builder.Configuration["Logging:LogLevel:Default"] = "Debug";
            builder.Logging.ClearProviders().AddProvider(Log);
            builder.AddTelemetry();
        }
    }
}
