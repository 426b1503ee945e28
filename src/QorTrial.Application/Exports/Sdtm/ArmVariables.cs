using QorTrial.Application.Exports.Source;

namespace QorTrial.Application.Exports.Sdtm;

/// <summary>
/// DM's ARMCD, ARM, ACTARMCD, ACTARM and ARMNRS. Either the first four have values, or the last says why not.
/// </summary>
internal sealed class ArmVariables
{
    private const int LongestCode = 20;

    private readonly ExportSource source;
    private readonly Dictionary<string, (string Code, string Name)> arms;

    public ArmVariables(ExportSource source)
    {
        // Ids that fit are given out first, so that a shortened one never takes another arm's. Codes and names must be
        // one to one, which a protocol does not ask of labels.
        var (codes, names) = (new FreeNames(LongestCode), new FreeNames());
        this.source = source;
        arms = source
            .Arms.OrderBy(arm => arm.Code.Length > LongestCode)
            .ToDictionary(arm => arm.Code, arm => (codes.Take(arm.Code), names.Take(arm.Label)));
    }

    /// <summary>No treatment is recorded, so the actual arm repeats the planned one.</summary>
    public Cell[] Of(ExportedParticipant exported, bool isExcluded)
    {
        if (exported is { IsOurs: true, Arm: { } id })
        {
            var (code, name) = arms[id];
            return [code, name, code, name, default];
        }

        // The guide asks for a reason, and CDISC has no term for an arm that exists and may not be told.
        var reason =
            isExcluded ? Disposition.ScreenFailure
            : !exported.IsOurs && source.Randomisation is not null ? "MOVED TO ANOTHER SITE"
            : exported.Participant.Randomisation is not null ? "BLINDED"
            : "NOT ASSIGNED";
        return [default, default, default, default, reason];
    }
}
