using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Logging;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Access;

/// <summary>
/// A server as an institution runs it: with a provider, behind a proxy, with the usual rate limits, and logging all
/// that it can.
/// </summary>
public sealed class HostedServer : TrialServer
{
    public const string Proxy = "192.0.2.10";

    public LoopbackProvider Provider { get; } = new();

    internal LogRecorder Log { get; } = new();

    public override async ValueTask InitializeAsync()
    {
        await Provider.StartAsync();
        await base.InitializeAsync();
    }

    public override async ValueTask DisposeAsync()
    {
        await base.DisposeAsync();
        await Provider.DisposeAsync();
    }

    protected override void Configure(WebApplicationBuilder builder)
    {
        builder.Logging.ClearProviders().AddProvider(Log);
        builder.Configuration.AddInMemoryCollection(
            new Dictionary<string, string>
            {
                ["Logging:LogLevel:Default"] = "Debug",
                ["QORTRIAL_OIDC_AUTHORITY"] = Provider.Url,
                ["QORTRIAL_OIDC_CLIENT_ID"] = LoopbackProvider.Client,
                ["QORTRIAL_OIDC_CLIENT_SECRET"] = LoopbackProvider.Secret,
                ["QORTRIAL_PROXIES"] = Proxy,
                ["QORTRIAL_RATE_SIGN_IN"] = "",
                ["QORTRIAL_RATE_ANONYMOUS"] = "",
            }
        );
    }
}
