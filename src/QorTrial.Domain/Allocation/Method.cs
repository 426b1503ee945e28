using QorTrial.Domain.Protocols;

namespace QorTrial.Domain.Allocation;

/// <summary>
/// A way of allocating, with all that it must remember of those before. Its rules are part of the audit format: a
/// change to any draw would make every stored trial fail its verification.
/// </summary>
internal abstract record Method
{
    public abstract AllocationMethod Kind { get; }

    /// <summary>The arm of the next person, and the method as it stands after them. Null if it has none left.</summary>
    /// <param name="number">Their place among all of the study's allocations, from 1.</param>
    public abstract (string Arm, Method After)? Draw(Entrant entrant, int number);
}
