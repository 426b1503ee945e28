using System.Diagnostics;
using System.Diagnostics.Metrics;
using Marten;
using Marten.Services;
using QorTrial.Application.Alerts.Deliveries;
using QorTrial.Application.Alerts.Rules;
using QorTrial.Application.Storage;
using QorTrial.Domain.Deviations;
using QorTrial.Store.Monitoring;
using QorTrial.Trial.Studies;

namespace QorTrial.Application.Alerts;

/// <summary>Counts deviations once they are committed, and attempts that fail. No tag names a participant.</summary>
public sealed class AlertTelemetry(IMeterFactory meters) : DocumentSessionListenerBase
{
    public const string Name = Meters.Name;

    private static readonly ActivitySource Source = new(Name);

    private readonly Counter<long> raised = meters
        .Create(Name)
        .CreateCounter<long>("qortrial.deviations.raised", "{deviation}");
    private readonly Counter<long> retracted = meters
        .Create(Name)
        .CreateCounter<long>("qortrial.deviations.retracted", "{deviation}");
    private readonly Counter<long> failed = meters
        .Create(Name)
        .CreateCounter<long>("qortrial.deliveries.failed", "{attempt}");

    public override Task AfterCommitAsync(IDocumentSession session, IChangeSet commit, CancellationToken token)
    {
        foreach (var stored in raised.Enabled || retracted.Enabled ? commit.GetEvents() : [])
        {
            if (
                ((stored.Data as DeviationRaised)?.Finding ?? (stored.Data as DeviationRetracted)?.Finding) is
                { } finding
            )
            {
                (stored.Data is DeviationRaised ? raised : retracted).Add(
                    1,
                    new("study", Streams.AsParticipant(stored.StreamKey!)?.Study),
                    new("kind", finding.Kind.Name()),
                    new("severity", finding.Severity.Name())
                );
            }
        }

        return Task.CompletedTask;
    }

    /// <summary>A span in the trace of the request that caused the alert, whichever message woke its lane.</summary>
    internal static Activity? StartAttempt(Delivery delivery) =>
        Source.StartActivity($"deliver {delivery.Type}", ActivityKind.Producer, delivery.TraceParent);

    internal void CountFailure(Delivery delivery, Channel channel) =>
        failed.Add(
            1,
            new("study", delivery.Study),
            new("channel", channel.Name()),
            new("final", delivery.State == DeliveryState.Failed)
        );
}
