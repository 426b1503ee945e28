using System.Collections.Concurrent;
using Marten;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using NodaTime;
using QorTrial.Application.Access;
using QorTrial.Domain;

namespace QorTrial.Application.Imports.Jobs;

/// <summary>
/// Takes an uploaded file through preview, confirmation and import, behind the pages. The file never enters the
/// database, since it may hold names that the import leaves out.
/// </summary>
public sealed partial class ImportRunner(IDocumentStore store, Importer importer, ILogger<ImportRunner> logger)
    : IHostedService,
        IDisposable
{
    private const int MostOpen = 20;

    private static readonly TimeSpan KeptFor = TimeSpan.FromDays(1);
    private static readonly TimeSpan Beat = TimeSpan.FromMilliseconds(500);
    private static readonly Duration LongestWait = Duration.FromHours(1);
    private static readonly Duration WaitingPulse = Duration.FromSeconds(15);

    private readonly ConcurrentDictionary<string, Task> open = [];
    private readonly CancellationTokenSource stopping = new();

    /// <summary>Takes the file over, and starts to check it.</summary>
    public async Task<Outcome<ImportJob>> BeginAsync(StudyScope scope, ImportSettings settings, ImportFile file)
    {
        var job = new ImportJob(
            Guid.NewGuid().ToString("N"),
            scope.StudyId,
            scope.Caller.Actor,
            settings.FileName,
            ImportState.Checking,
            ImportJobs.Now
        );
        var handedOver = false;
        try
        {
            if (open.Count >= MostOpen)
            {
                return Refusal.Conflict(
                    "too-many-imports",
                    "file",
                    $"{MostOpen} imports are running or waiting to be confirmed. "
                        + "Confirm or cancel one, or try again later."
                );
            }

            await using var session = store.LightweightSession();
            ImportJob.Table.QueueDeleteUnchangedFor(session, KeptFor);
            ImportVerdict.Table.QueueDeleteUnchangedFor(session, KeptFor);
            session.Store(job);
            await session.SaveChangesAsync();
            var run = new Task<Task>(() =>
                RunAsync(job, new(scope, settings, file, DryRun: true) { StoresFaults = true })
            );
            (open[job.Id], handedOver) = (run.Unwrap(), true);
            run.Start(TaskScheduler.Default);
            return job;
        }
        finally
        {
            if (!handedOver)
            {
                await file.DisposeAsync();
            }
        }
    }

    public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public async Task StopAsync(CancellationToken cancellationToken)
    {
        if (!stopping.IsCancellationRequested)
        {
            await stopping.CancelAsync();
            await Task.WhenAll(open.Values).WaitAsync(cancellationToken);
        }
    }

    public void Dispose() => stopping.Dispose();

    private async Task RunAsync(ImportJob job, ImportRequest preview)
    {
        try
        {
            await using var file = preview.File;
            var ended = await RunPassAsync(job, preview);
            ended = ended.IsOver ? ended : await AwaitVerdictAsync(ended);
            await SaveAsync(
                ended.IsOver
                    ? ended
                    : await RunPassAsync(
                        ended,
                        new(preview.Scope, preview.Settings, file, DryRun: false) { StoresFaults = true }
                    )
            );
        }
        catch (Exception failure)
        {
            if (failure is not OperationCanceledException)
            {
                LogFailure(failure);
            }

            // If the database is what failed, the job's silence tells the same.
            await (
                (Task)SaveAsync(job with { State = ImportState.Stopped, Cause = ImportJobs.Interrupted })
            ).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
        finally
        {
            open.TryRemove(job.Id, out _);
        }
    }

    private async Task<ImportJob> RunPassAsync(ImportJob job, ImportRequest request)
    {
        var pass = importer.RunAsync(request, stopping.Token);
        while (await Task.WhenAny(pass, Task.Delay(Beat)) != pass)
        {
            // A pulse that cannot be written does not end the import.
            await ((Task)SaveAsync(job with { Progress = request.Meter.Progress })).ConfigureAwait(
                ConfigureAwaitOptions.SuppressThrowing
            );
        }

        var outcome = await pass;
        return job with
        {
            State =
                outcome.Value is not { FaultCount: 0 } ? ImportState.Refused
                : request.DryRun ? ImportState.Previewed
                : ImportState.Done,
            Report = outcome.Value,
            Cause = outcome.Refusal?.Faults[0].Message,
        };
    }

    private async Task<ImportJob> AwaitVerdictAsync(ImportJob job)
    {
        var (until, pulse) = (ImportJobs.Now + LongestWait, Instant.MinValue);
        for (; ImportJobs.Now < until; await Task.Delay(Beat, stopping.Token))
        {
            if (ImportJobs.Now > pulse + WaitingPulse)
            {
                if (!await SaveAsync(job))
                {
                    break;
                }

                pulse = ImportJobs.Now;
            }

            await using var session = store.QuerySession();
            if (await session.LoadAsync<ImportVerdict>(job.Id, stopping.Token) is { } verdict)
            {
                return job.After(verdict);
            }
        }

        return job with
        {
            State = ImportState.Stopped,
            Cause = "The preview was not confirmed within an hour. Nothing was stored; upload the file again.",
            Report = null,
        };
    }

    /// <summary>False if a redaction has removed the job, which then stays away.</summary>
    private async Task<bool> SaveAsync(ImportJob job)
    {
        await using var session = store.LightweightSession();
        session.Update(job with { Pulse = ImportJobs.Now });
        try
        {
            await session.SaveChangesAsync();
            return true;
        }
        catch (Marten.Exceptions.NonExistentDocumentException)
        {
            return false;
        }
    }

    [LoggerMessage(LogLevel.Error, "An import failed.")]
    private partial void LogFailure(Exception failure);
}
