using System.Text.Json.Serialization;
using QorTrial.Domain.Participants;

namespace QorTrial.Application.Participants;

/// <summary>A participant's randomisation.</summary>
/// <param name="RandomisedAt">An instant in UTC, or a site-local date if another system allocated.</param>
/// <param name="Arm">Left out for a blinded caller.</param>
/// <param name="Strata">The levels that they were allocated by.</param>
/// <param name="CorrectedStrata">The right levels, where a field has been corrected since. Null is a blank.</param>
/// <param name="Error">Why it should not have been made, if it was marked so.</param>
/// <param name="Unblinded">True if an investigator has broken the blind for them.</param>
internal sealed record RandomisationView(
    int Number,
    string RandomisedAt,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? Arm,
    IReadOnlyDictionary<string, string> Strata,
    IReadOnlyDictionary<string, string?> CorrectedStrata,
    string? Error,
    bool Unblinded
)
{
    public static RandomisationView? Of(Casebook casebook) =>
        casebook.Participant.Randomisation is { } drawn
            ? new(
                drawn.Number,
                drawn.When.ToString(),
                drawn.Arm,
                new SortedDictionary<string, string>(drawn.Strata.ToDictionary(), StringComparer.Ordinal),
                drawn.CorrectedStrata(casebook.Protocol, casebook.Participant),
                drawn.Error,
                drawn.UnblindedAt is not null
            )
            : null;
}
