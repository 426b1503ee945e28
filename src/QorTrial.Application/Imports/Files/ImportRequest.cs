using QorTrial.Application.Access;
using QorTrial.Application.Storage;

namespace QorTrial.Application.Imports;

public sealed record ImportRequest(StudyScope Scope, ImportSettings Settings, ImportFile File, bool DryRun)
{
    public Idempotency? Idempotency { get; init; }

    public ImportMeter Meter { get; } = new();
}
