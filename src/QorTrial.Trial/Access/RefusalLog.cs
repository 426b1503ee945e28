using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using NodaTime;
using QorTrial.Application.Access;
using QorTrial.Application.Studies;
using QorTrial.Domain;
using QorTrial.Trial.Studies;

namespace QorTrial.Application.Audit;

/// <summary>
/// Logs refused access in the background. The caller does not wait for it, so the answer's timing does not tell a
/// hidden participant from one who does not exist. A caller gets a limited number of entries an hour in each study, and
/// one more that counts the rest. All who have no identity count as one caller, so that a flood of requests cannot fill
/// the disk.
/// </summary>
public sealed partial class RefusalLog(Logbook logbook, Ledger ledger, StudyCatalog studies, ILogger<RefusalLog> logger)
    : BackgroundService
{
    internal const int MostAnHour = 30;
    internal const int MostSignInsAnHour = 100;

    private readonly Dictionary<(string Actor, string? Study), Allowance> allowances = [];
    private readonly Lock turn = new();
    private volatile Task written = Task.CompletedTask;
    private (Instant Since, int Count) signIns = (Instant.MinValue, 0);

    /// <summary>For a refusal that <see cref="Gate"/> did not make.</summary>
    /// <param name="actor">Null for a stranger.</param>
    /// <param name="study">As the caller named it. One that does not exist gets no stream.</param>
    /// <param name="attempt">Its route is the method and the pattern, with none of the caller's values.</param>
    public async Task RecordAsync(string? actor, string? study, AccessRefused attempt) =>
        Record(actor ?? Caller.Anonymous, study is null ? null : (await studies.FindAsync(study))?.Id, attempt);

    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        await base.StopAsync(cancellationToken);
        Close(_ => true);
        await written.WaitAsync(cancellationToken);
    }

    /// <summary>Ends when every entry that is due on this node is in the store.</summary>
    internal Task FlushAsync(CancellationToken cancellation)
    {
        Close(allowance => HasEnded(allowance.Since));
        return written.WaitAsync(cancellation);
    }

    internal void Record(Caller caller, string? study, AccessRefused attempt) => Record(caller.Actor, study, attempt);

    /// <summary>
    /// Limits the events for failed sign-ins that no lockout limits, such as those with an unknown address. False if
    /// the hour's limit has been reached: the failure is then only counted here.
    /// </summary>
    internal bool AdmitsFailedSignIn(string? from)
    {
        lock (turn)
        {
            signIns = HasEnded(signIns.Since) ? (ledger.Now, 1) : (signIns.Since, signIns.Count + 1);
            if (signIns.Count <= MostSignInsAnHour)
            {
                return true;
            }
        }

        Record(Caller.Anonymous, null, new(null, Route: "POST /sign-in", From: FreeText.Optional(from)));
        return false;
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (!stoppingToken.IsCancellationRequested)
        {
            await Task.Delay(TimeSpan.FromMinutes(1), stoppingToken)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            Close(allowance => HasEnded(allowance.Since));
        }
    }

    /// <param name="study">Null for what is asked of the server itself.</param>
    private static string StreamOf(string? study) => Streams.OfLog(study ?? Streams.Server, "refusals");

    private bool HasEnded(Instant since) =>
        ledger.Now is var now && (now >= since + Duration.FromHours(1) || now < since);

    private void Record(string actor, string? study, AccessRefused attempt)
    {
        lock (turn)
        {
            if (allowances.TryGetValue((actor, study), out var allowance) && HasEnded(allowance.Since))
            {
                Write(actor, study, allowance.Rest);
                allowance = null;
            }

            allowance ??= allowances[(actor, study)] = new(ledger.Now);
            Write(actor, study, allowance.Admit(attempt));
        }
    }

    private void Close(Func<Allowance, bool> isOver)
    {
        lock (turn)
        {
            foreach (var (key, allowance) in allowances.Where(open => isOver(open.Value)).ToList())
            {
                allowances.Remove(key);
                Write(key.Actor, key.Study, allowance.Rest);
            }
        }
    }

    private void Write(string actor, string? study, AccessRefused? entry) =>
        written = entry is null ? written : WriteAfterAsync(written, StreamOf(study), actor, entry);

    private async Task WriteAfterAsync(Task earlier, string stream, string actor, AccessRefused entry)
    {
        await earlier.ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
        try
        {
            await logbook.AppendAsync(stream, actor, entry, CancellationToken.None);
        }
        catch (Exception failure)
        {
            LogLost(actor, stream, failure.GetType().Name);
        }
    }

    [LoggerMessage(LogLevel.Error, "Access was refused to {Actor}, but that could not be written to {Stream}: {Cause}")]
    private partial void LogLost(string actor, string stream, string cause);

    /// <summary>What has been logged of one caller in one study within the present hour.</summary>
    private sealed class Allowance(Instant since)
    {
        private readonly HashSet<AccessRefused> logged = [];

        public Instant Since => since;

        /// <summary>The last attempt that was left out, with the count of those before it.</summary>
        public AccessRefused? Rest { get; private set; }

        /// <summary>The entry to write, or null for a repeat or one too many.</summary>
        public AccessRefused? Admit(AccessRefused attempt)
        {
            var entry = attempt with { Unlogged = Rest is null ? 0 : Rest.Unlogged + 1 };
            var admitted = logged.Count < MostAnHour && logged.Add(attempt);
            Rest = admitted ? null : entry;
            return admitted ? entry : null;
        }
    }
}
