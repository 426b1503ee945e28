using System.Diagnostics.Metrics;
using System.Globalization;
using Microsoft.Extensions.Hosting;
using Npgsql;
using QorTrial.Application.Views;
using QorTrial.Store.Messaging;
using QorTrial.Store.Projections;

namespace QorTrial.Store.Monitoring;

/// <summary>
/// How far the background work is behind. The database is asked only when metrics are collected, so all nodes report
/// the same.
/// </summary>
internal sealed class StoreGauges(IMeterFactory meters, NpgsqlDataSource database, ProjectionWatch projection)
    : IHostedService
{
    private const string Unprojected =
        $"mt_events where seq_id > (select projected from ({Freshness.Positions}) positions (written, projected))";

    private const string Overdue = $"""
        select count(*) from {StrandedMessages.Inbox}
        where status <> 'Handled' and (execution_time < now() - interval '1 minute' or (status = 'Scheduled' and attempts > 0))
        """;

    public Task StartAsync(CancellationToken cancellationToken)
    {
        var meter = meters.Create(Meters.Name);
        meter.CreateObservableGauge("qortrial.database.up", () => Measure("select 1").Length);
        meter.CreateObservableGauge("qortrial.projection.stopped", () => projection.IsStopped ? 1 : 0);
        meter.CreateObservableGauge<double>(
            "qortrial.projection.backlog",
            () => Measure($"select count(*) from {Unprojected}"),
            "{event}"
        );
        meter.CreateObservableGauge<double>(
            "qortrial.projection.lag",
            () =>
                Measure(
                    $"select greatest(0, extract(epoch from now() - (select timestamp from {Unprojected} "
                        + "order by seq_id limit 1)))"
                ),
            "s"
        );
        meter.CreateObservableGauge<double>("qortrial.timers.overdue", () => Measure(Overdue), "{timer}");
        return Task.CompletedTask;
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    /// <summary>Gives no measurement if the database does not answer, because a zero would look healthy.</summary>
    private Measurement<double>[] Measure(string sql)
    {
        try
        {
            using var command = database.CreateCommand(sql);
            command.CommandTimeout = 5;
            return [new(Convert.ToDouble(command.ExecuteScalar(), CultureInfo.InvariantCulture))];
        }
        catch (Exception failure)
            when (failure is NpgsqlException or System.Net.Sockets.SocketException or ObjectDisposedException)
        {
            return [];
        }
    }
}
