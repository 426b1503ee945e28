using NodaTime;
using QorTrial.Domain.Events;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Protocols;
using QorTrial.Domain.Schedules;

namespace QorTrial.Domain.Allocation;

/// <summary>That a participant was randomised. It is never undone.</summary>
/// <param name="Number">Their place among the study's allocations, from 1.</param>
/// <param name="When">It has no time of day if another system allocated.</param>
/// <param name="Site">Where they were then.</param>
/// <param name="Strata">The levels that they were allocated by, which no later correction changes.</param>
/// <param name="ProtocolVersion">The version that they were on.</param>
internal sealed record Randomisation(
    int Number,
    CompletionTime When,
    string Site,
    IReadOnlyDictionary<string, string> Strata,
    int ProtocolVersion
)
{
    /// <summary>
    /// An open study always has it. In a double-blind study it is null, unless the participant was read in a scope that
    /// has been given the arms.
    /// </summary>
    public string? Arm { get; init; }

    /// <summary>Why it should not have been made, if it was marked as an error.</summary>
    public string? Error { get; init; }

    /// <summary>The site where an investigator first broke the blind; null if none has.</summary>
    public string? UnblindedAt { get; init; }

    /// <summary>The site-local date of that.</summary>
    public LocalDate? UnblindedOn { get; init; }

    /// <summary>How often an investigator has been shown the arm.</summary>
    public int TimesUnblinded { get; init; }

    /// <summary>
    /// The levels that the fields give today, where a correction has made them differ. Null stands for a blank.
    /// </summary>
    public Dictionary<string, string?> CorrectedStrata(Protocol protocol, Participant participant) =>
        (protocol.Randomisation?.Strata ?? [])
            .Select(factor => (factor.Name, Level: LevelToday(factor, participant)))
            .Where(now => now.Level != Strata.GetValueOrDefault(now.Name))
            .ToDictionary();

    /// <summary>The level that the record gives today, whether it was corrected or not. Null is a blank.</summary>
    public string? LevelToday(Factor factor, Participant participant) =>
        factor.LevelOf(participant.SiteOn(When.On), participant.Fields);

    /// <summary>What every role may know of it, in words. That leaves out the arm.</summary>
    public List<(string What, string Value)> Describe(Protocol protocol) =>
        [
            ("number", $"{Number}"),
            ("randomised on", Terms.Day(When.On)),
            .. Strata
                .OrderBy(level => level.Key, StringComparer.Ordinal)
                .Select(level =>
                    (
                        $"stratum {level.Key}",
                        protocol
                            .Randomisation?.Strata.FirstOrDefault(factor => factor.Name == level.Key)
                            ?.LabelIn(protocol, level.Value)
                            ?? level.Value
                    )
                ),
            ("made in error", Error is null ? "no" : $"yes: {Error}"),
        ];
}
