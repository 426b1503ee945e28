using QorTrial.Application.Access;
using QorTrial.Application.Storage;

namespace QorTrial.Application.Imports;

public sealed record ImportRequest(StudyScope Scope, ImportSettings Settings, ImportFile File, bool DryRun)
{
    public Idempotency? Idempotency { get; init; }

    /// <summary>True if the report is stored even when it lists faults, as the page's is.</summary>
    internal bool StoresFaults { get; init; }

    public ImportMeter Meter { get; } = new();
}
