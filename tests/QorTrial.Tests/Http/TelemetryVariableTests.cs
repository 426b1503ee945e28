using System.Diagnostics;
using System.Diagnostics.Metrics;
using System.Security.Cryptography.X509Certificates;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Https;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using OpenTelemetry;
using OpenTelemetry.Context.Propagation;
using OpenTelemetry.Logs;
using OpenTelemetry.Metrics;
using OpenTelemetry.Trace;
using QorTrial.Application;
using QorTrial.Application.Alerts.Webhooks;
using QorTrial.Application.Sending;
using QorTrial.Tests.LocalPostgres;
using QorTrial.Tests.Support;
using QorTrial.Web.Hosting;

namespace QorTrial.Tests.Http;

/// <summary>Variables are written without their OTEL_, and ~ stands for EXPORTER_OTLP_.</summary>
[Collection<OnlyServer>]
public sealed class TelemetryVariableTests : IAsyncLifetime
{
    private const string Traces = "/v1/traces";
    private const string Metrics = "/v1/metrics";
    private const string Logs = "/v1/logs";

    private static readonly ActivitySource Source = new("QorTrial");

    private readonly Collector collector = new();
    private readonly TextMapPropagator usualPropagator = UsualPropagator();

    public async ValueTask InitializeAsync() => await collector.StartAsync();

    public async ValueTask DisposeAsync()
    {
        Sdk.SetDefaultTextMapPropagator(usualPropagator);
        await collector.DisposeAsync();
    }

    [Theory]
    [InlineData("SDK_DISABLED=false", Logs, Metrics, Traces)]
    [InlineData("METRICS_EXPORTER=none", Logs, Traces)]
    [InlineData("TRACES_EXPORTER=None", Logs, Metrics)]
    [InlineData("LOGS_EXPORTER=none", Metrics, Traces)]
    [InlineData("LOGS_EXPORTER=otlp,console", Logs, Metrics, Traces)]
    [InlineData("SDK_DISABLED=TRUE")]
    [InlineData("~ENDPOINT= ~LOGS_ENDPOINT={url}/own", "/own")]
    [InlineData("~ENDPOINT={url}/base ~METRICS_ENDPOINT={url}", "/", "/base" + Logs, "/base" + Traces)]
    [InlineData(
        "~TIMEOUT=0 BSP_EXPORT_TIMEOUT=0 BSP_MAX_QUEUE_SIZE=100 BLRP_MAX_QUEUE_SIZE=100 SERVICE_NAME=",
        Logs,
        Metrics,
        Traces
    )]
    public async Task Each_signal_goes_where_the_variables_say(string variables, params string[] paths)
    {
        await ExportAsync(variables);

        Assert.Equal(paths, collector.Paths);
    }

    [Fact]
    public async Task A_signals_own_headers_and_compression_replace_the_general_ones()
    {
        await ExportAsync(
            "~HEADERS=key=all,team=ward ~TRACES_HEADERS=key=Bearer%20a%2Cb== ~LOGS_HEADERS=key=logs, ~METRICS_COMPRESSION=gzip"
        );

        string[] paths = [Traces, Metrics, Logs];
        IEnumerable<string> Sent(string header) =>
            paths.Select(path => collector.HeadersAt(path, header).Distinct().Single());
        Assert.Equal(["Bearer a,b==", "all", "logs"], Sent("key"));
        Assert.Equal([null, "ward", null], Sent("team"));
        Assert.Equal([null, "gzip", null], Sent("Content-Encoding"));
    }

    [Fact]
    public async Task A_signal_has_its_own_protocol_and_its_own_certificates()
    {
        using var scratch = new Scratch();
        using var authority = new Authority();
        using X509Certificate2 server = authority.Issue(),
            client = authority.Issue("qortrial");
        using var key = client.GetECDsaPrivateKey();
        await File.WriteAllTextAsync(scratch["client.pem"], client.ExportCertificatePem());
        await File.WriteAllTextAsync(scratch["client.key"], key.ExportPkcs8PrivateKeyPem());
        await using var grpc = new Collector(listen => listen.Protocols = HttpProtocols.Http2);
        await using var secure = new Collector(listen => listen.UseHttps(server, tls =>
            {
                tls.ClientCertificateMode = ClientCertificateMode.RequireCertificate;
                tls.ClientCertificateValidation = (shown, _, _) => shown.Equals(client);
            }));
        await Task.WhenAll(grpc.StartAsync(), secure.StartAsync());

        await ExportAsync(
            $"~ENDPOINT={secure.Url} ~TRACES_PROTOCOL=GRPC ~TRACES_ENDPOINT={new Uri(grpc.Url).Authority} ~TRACES_INSECURE=true "
                + $"~LOGS_CERTIFICATE={authority.File} ~LOGS_CLIENT_CERTIFICATE={scratch["client.pem"]} ~LOGS_CLIENT_KEY={scratch["client.key"]}"
        );

        Assert.Equal(["/opentelemetry.proto.collector.trace.v1.TraceService/Export"], grpc.Paths);
        Assert.Equal([Logs], secure.Paths);
    }

    /// <summary>
    /// The ids of the traces "low" and "high" lie near the two ends of the range that a ratio divides.
    /// </summary>
    [Theory]
    [InlineData("TRACES_SAMPLER=", "root low-sampled high-sampled")]
    [InlineData("TRACES_SAMPLER=always_on", "root low-sampled low-unsampled high-sampled")]
    [InlineData("TRACES_SAMPLER=ALWAYS_OFF", "")]
    [InlineData("TRACES_SAMPLER=parentbased_always_off", "low-sampled high-sampled")]
    [InlineData("TRACES_SAMPLER=parentbased_traceidratio TRACES_SAMPLER_ARG=0", "low-sampled high-sampled")]
    [InlineData("TRACES_SAMPLER=traceidratio TRACES_SAMPLER_ARG=1e-6", "low-sampled low-unsampled")]
    [InlineData("TRACES_SAMPLER=traceidratio TRACES_SAMPLER_ARG=2", "root low-sampled low-unsampled high-sampled")]
    public async Task The_sampler_decides_and_no_sampler_traces_a_lone_query(string variables, string expected)
    {
        const string Low = "00000000000000010000000000000001",
            High = "7000000000000000707fffffffffffff";
        (string Name, string Parent)[] spans =
        [
            ("root", null),
            ("low-sampled", $"00-{Low}-00f067aa0ba902b7-01"),
            ("low-unsampled", $"00-{Low}-00f067aa0ba902b7-00"),
            ("high-sampled", $"00-{High}-00f067aa0ba902b7-01"),
        ];

        await ExportAsync(variables, _ =>
        {
            // A new trace gets this id, so that a ratio decides on it in the same way each time.
            Activity.TraceIdGenerator = () => ActivityTraceId.CreateFromString(High);
            Array.ForEach(spans, span =>
                Source.StartActivity($"<{span.Name}>", ActivityKind.Server, span.Parent)?.Dispose()
            );
            Source.StartActivity("<query>", ActivityKind.Client)?.Dispose();
            Activity.TraceIdGenerator = null;
            return Task.CompletedTask;
        });

        Assert.Equal(
            expected,
            string.Join(
                ' ',
                spans
                    .Select(span => span.Name)
                    .Append("query")
                    .Where(name => collector.TextAt(Traces).Contains($"<{name}>", StringComparison.Ordinal))
            )
        );
    }

    [Theory]
    [InlineData("SERVICE_NAME=", "qortrial")]
    [InlineData("RESOURCE_ATTRIBUTES=service.name=ward-one", "ward-one")]
    [InlineData("RESOURCE_ATTRIBUTES=service.name=ward-one SERVICE_NAME=ward-two", "ward-two")]
    public async Task The_service_is_named_alike_in_every_signal(string variables, string name)
    {
        await ExportAsync(variables);

        Assert.All([Traces, Metrics, Logs], path =>
            Assert.Matches($"(?s)service\\.name.{{4}}{name}", collector.TextAt(path))
        );
    }

    [Theory]
    [InlineData("PROPAGATORS=tracecontext", true)]
    [InlineData("PROPAGATORS=baggage", false)]
    [InlineData("PROPAGATORS=none", false)]
    public async Task A_callers_trace_is_continued_and_handed_on_only_with_tracecontext(
        string variables,
        bool continued
    )
    {
        const string Trace = "4bf92f3577b34da6a3ce929d0e0e4736";
        const string Parent = $"00-{Trace}-00f067aa0ba902b7-01";
        string seen = null;

        await ExportAsync(variables, async app =>
        {
            using var http = new HttpClient(
                new SocketsHttpHandler { UseProxy = false, ActivityHeadersPropagator = null }
            );
            http.DefaultRequestHeaders.Add("traceparent", Parent);
            seen = await http.GetStringAsync(app.Urls.Single());
            await app
                .Services.GetRequiredService<WebhookSender>()
                .SendAsync($"{collector.Url}/hook", WebhookSender.NewSecret(), "msg_1", "{}", Parent);
        });

        Assert.Equal((32, continued), (seen.Length, seen == Trace));
        Assert.Equal([continued ? Parent : null], collector.HeadersAt("/hook", "traceparent"));
    }

    [Theory]
    [InlineData("TRACES_SAMPLER=xray")]
    [InlineData("METRICS_EXPORTER=prometheus")]
    [InlineData("PROPAGATORS=b3")]
    [InlineData("SDK_DISABLED=1")]
    [InlineData("~LOGS_PROTOCOL=http/json")]
    [InlineData("~TRACES_ENDPOINT=ftp://s3cret")]
    [InlineData("~METRICS_TIMEOUT=-1")]
    [InlineData("BSP_SCHEDULE_DELAY=-1")]
    [InlineData("METRIC_EXPORT_INTERVAL=5s")]
    [InlineData("ATTRIBUTE_VALUE_LENGTH_LIMIT=-2")]
    public async Task A_value_that_cannot_be_used_is_ignored_with_a_warning(string variable)
    {
        var log = await ExportAsync(variable);

        Assert.Matches(
            $"^{Expand(variable).Split('=')[0]} .*ignored(?!.*s3cret)",
            Assert.Single(log, line => line.StartsWith("OTEL_", StringComparison.Ordinal))
        );
        Assert.Equal([Logs, Metrics, Traces], collector.Paths);
    }

    [Theory]
    [InlineData("~TRACES_HEADERS=s3cret")]
    [InlineData("~HEADERS=a=s3cret,a=2")]
    [InlineData("~LOGS_CERTIFICATE=/no/such.pem")]
    [InlineData("~CERTIFICATE=/dev/null")]
    public async Task Headers_and_certificates_that_cannot_be_used_stop_the_start(string variable)
    {
        var failure = await Assert.ThrowsAsync<SettingException>(() => ExportAsync(variable));

        Assert.Matches($"^{Expand(variable).Split('=')[0]} (?!.*s3cret)", failure.Message);
    }

    [Theory]
    [InlineData("OTEL_SERVICE_NAME=ward")]
    [InlineData("OTEL_METRICS_EXPORTER=otlp", "METRICS")]
    public void Without_an_endpoint_only_a_signal_that_names_its_exporter_is_on(
        string variable,
        params string[] signals
    ) =>
        Assert.Equal(
            signals,
            new TelemetryVariables(new ConfigurationBuilder().AddCommandLine([variable]).Build()).ExportedSignals()
        );

    /// <summary>The SDK sets its default when it is first used.</summary>
    private static TextMapPropagator UsualPropagator()
    {
        _ = Sdk.SuppressInstrumentation;
        return Propagators.DefaultTextMapPropagator;
    }

    private static string Expand(string variable) =>
        "OTEL_" + variable.Replace("~", "EXPORTER_OTLP_", StringComparison.Ordinal);

    /// <summary>Runs a host that makes a span, a measurement and a line of log, and gives its log.</summary>
    private async Task<IEnumerable<string>> ExportAsync(string variables, Func<WebApplication, Task> act = null)
    {
        var log = new LogRecorder();
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        builder.Logging.AddProvider(log);
        builder.Configuration.AddCommandLine([
            .. $"~ENDPOINT={{url}} ~PROTOCOL=http/protobuf {variables}"
                .Replace("{url}", collector.Url, StringComparison.Ordinal)
                .Split(' ')
                .Select(Expand),
            "QORTRIAL_WEBHOOK_HOSTS=127.0.0.1",
        ]);
        builder.Services.AddSingleton(TimeProvider.System).AddSingleton<WebhookTargets>();
        builder.Services.AddSending();
        builder.AddTelemetry();
        await using var app = builder.Build();
        app.Run(context => context.Response.WriteAsync($"{Activity.Current?.TraceId}"));
        await app.StartAsync();

        Source.StartActivity("work")?.Dispose();
        app.Services.GetRequiredService<IMeterFactory>().Create("QorTrial").CreateCounter<int>("count").Add(1);
        await (act?.Invoke(app) ?? Task.CompletedTask);
        app.Services.GetService<TracerProvider>()?.ForceFlush();
        app.Services.GetService<MeterProvider>()?.ForceFlush();
        app.Services.GetService<LoggerProvider>()?.ForceFlush();
        await app.StopAsync();
        return log.Lines;
    }
}
