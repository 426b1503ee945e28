using QorTrial.Domain.Events;
using QorTrial.Domain.Protocols;

namespace QorTrial.Domain.Allocation;

/// <summary>
/// A fact on the blind's own stream, which no caller reads until the study is unblinded. For each of these, the study's
/// open history holds the hash of its data, and the salt keeps anyone from guessing the data from that.
/// </summary>
internal abstract record BlindEvent(string Salt)
{
    /// <summary>Gives only the type's name, so that no log or failure can quote a seed or an arm.</summary>
    public sealed override string ToString() => GetType().Name;
}

/// <summary>The statistician set the design of blocks or of minimisation, and the server drew a seed for it.</summary>
/// <param name="Arms">Those that were open then. The block sizes are multiples of the sum of their ratios.</param>
[StoredAs("design_set")]
internal sealed record DesignSet(
    string Salt,
    AllocationMethod Method,
    string Seed,
    IReadOnlyList<Share> Arms,
    IReadOnlyList<int>? BlockSizes,
    decimal? Probability
) : BlindEvent(Salt), IStoredEvent
{
    public Method Start() =>
        Method == AllocationMethod.Blocks
            ? new PermutedBlocks(new(Seed), [.. BlockSizes!.Select(size => size / Arms.Sum(share => share.Ratio))])
            : new Minimisation(new(Seed), Probability!.Value);

    Sentence IStoredEvent.Describe(Terms terms) => new("The design and its seed were stored with the blind.");
}

/// <summary>The statistician uploaded a list. It is whole, and so repeats the rows that had been used.</summary>
[StoredAs("list_set")]
internal sealed record ListSet(string Salt, IReadOnlyList<ListedStratum> Rows) : BlindEvent(Salt), IStoredEvent
{
    Sentence IStoredEvent.Describe(Terms terms) => new("The allocation list was stored with the blind.");
}

/// <summary>
/// Someone got an arm. All else is as their own stream has it, so that this stream can be folded alone.
/// </summary>
[StoredAs("arm_allocated")]
internal sealed record ArmAllocated(
    string Salt,
    int Number,
    string ParticipantKey,
    AllocationMethod Method,
    IReadOnlyList<Share> Arms,
    IReadOnlyDictionary<string, string> Strata,
    string Arm
) : BlindEvent(Salt), IStoredEvent
{
    internal Entrant Entrant => new(Arms, Strata);

    Sentence IStoredEvent.Describe(Terms terms) => new($"The arm of allocation {Number} was stored with the blind.");
}
