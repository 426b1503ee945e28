using NodaTime;
using QorTrial.Store.Database;

namespace QorTrial.Application.Imports.Jobs;

public enum ImportState
{
    Checking,

    /// <summary>The file has no fault, and waits to be confirmed.</summary>
    Previewed,
    Storing,
    Done,

    /// <summary>The file has faults, or was refused. Nothing more will happen.</summary>
    Refused,

    /// <summary>Cancelled, not confirmed in time, or cut short by a failure or a restart.</summary>
    Stopped,
}

/// <summary>
/// An import through the pages, as any node can show it. Only the node that holds the file writes it.
/// </summary>
/// <param name="Owner">The actor who uploaded the file. Nobody else sees or confirms it.</param>
/// <param name="Pulse">When that node last showed that it is at work, by the real clock.</param>
public sealed record ImportJob(string Id, string Study, string Owner, string File, ImportState State, Instant Pulse)
{
    internal static readonly DocumentTable Table = new("import_job");

    public ImportProgress Progress { get; init; } = new(ImportStage.Waiting, 0, null);

    public ImportReport? Report { get; init; }

    /// <summary>Why it was refused or stopped, unless the report's faults say.</summary>
    public string? Cause { get; init; }

    internal bool IsOver => State is ImportState.Done or ImportState.Refused or ImportState.Stopped;

    internal ImportJob After(ImportVerdict verdict) =>
        verdict.Confirmed
            ? this with
            {
                State = ImportState.Storing,
                Progress = new(ImportStage.Waiting, 0, null),
                Report = null,
            }
            : this with
            {
                State = ImportState.Stopped,
                Cause = "The import was cancelled. Nothing was stored.",
                Report = null,
            };
}

/// <summary>The owner's answer to a preview, which may reach another node than the file did.</summary>
public sealed record ImportVerdict(string Id, bool Confirmed)
{
    internal static readonly DocumentTable Table = new("import_verdict");
}
