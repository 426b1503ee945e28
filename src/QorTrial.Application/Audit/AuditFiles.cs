using QorTrial.Application.Audit.Sealing;
using QorTrial.Trial.Studies;

namespace QorTrial.Application.Audit;

/// <summary>The names under which audit exports and seals are saved.</summary>
internal static class AuditFiles
{
    public static string ExportOf(string study) => $"{NameOf(study)}-audit.ndjson";

    public static string Of(Seal seal) => $"{NameOf(seal.Study)}-seal-{seal.Sequence}.json";

    private static string NameOf(string study) => study == Streams.Server ? "accounts" : study;
}
