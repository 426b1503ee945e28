using System.Collections.Immutable;
using QorTrial.Domain.Protocols;

namespace QorTrial.Domain.Allocation;

/// <summary>
/// A study's allocation so far, folded from the blind's stream. The next draw takes the same time however many there
/// have been. The server and the verifier both fold it, so they cannot draw differently.
/// </summary>
internal sealed record Allocator
{
    public static readonly Allocator Empty = new();

    /// <summary>The latest design or list. Null until there is one.</summary>
    public BlindEvent? Design { get; private init; }

    public Method? Method { get; private init; }

    /// <summary>True once someone has been allocated by the latest design or list.</summary>
    public bool IsDesignUsed { get; private init; }

    /// <summary>The arm of each allocation, in the order of their numbers.</summary>
    public ImmutableList<string> Arms { get; private init; } = [];

    public int NextNumber => Arms.Count + 1;

    public Allocator Apply(BlindEvent fact) =>
        fact switch
        {
            DesignSet design => this with { Design = design, Method = design.Start(), IsDesignUsed = false },
            ListSet list => this with
            {
                Design = list,
                Method = new AllocationList(list.Rows, Method as AllocationList),
                IsDesignUsed = false,
            },

            // Every stored arm is another string, and a large trial would keep them all.
            ArmAllocated allocated => this with
            {
                Arms = Arms.Add(string.Intern(allocated.Arm)),
                Method = Draw(allocated.Method, allocated.Entrant)?.After ?? Method,
                IsDesignUsed = true,
            },
            _ => this,
        };

    /// <summary>Null if no design for that method has been set, or if the list has no row left.</summary>
    public (string Arm, Method After)? Draw(AllocationMethod method, Entrant entrant) =>
        Method?.Kind == method ? Method.Draw(entrant, NextNumber) : null;

    public override string ToString() => nameof(Allocator);
}
