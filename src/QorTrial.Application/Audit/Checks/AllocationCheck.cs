using QorTrial.Application.Events;
using QorTrial.Domain.Allocation;
using QorTrial.Domain.Participants.Events;
using QorTrial.Domain.Protocols;
using QorTrial.Domain.Studies;
using QorTrial.Store.Events;
using QorTrial.Trial.Studies;

namespace QorTrial.Application.Audit.Checks;

/// <summary>What was checked of a study's allocations.</summary>
/// <param name="Randomised">How many allocations the history has.</param>
/// <param name="DrawnAgain">How many of them came out the same when they were drawn again.</param>
/// <param name="External">How many another system made. Only their digests can be checked.</param>
/// <param name="LaterDesigns">How many designs or lists were set after the first allocation.</param>
internal sealed record AllocationsChecked(long Randomised, long DrawnAgain, long External, long LaterDesigns);

/// <summary>
/// Holds the blind's events against the digests in a study's open history, and draws every allocation again. The two
/// sides are paired by their order, since no seal covers the sequences of the blind's events. It stops at the first
/// that is wrong, because every later draw depends on it. No problem names an arm: blinded roles run this on the
/// server.
/// </summary>
/// <param name="hasBlind">True if the blind's stream is read whether or not the study has been unblinded.</param>
internal sealed class AllocationCheck(Problems problems, bool hasBlind)
{
    private static readonly string[] OpenTypes =
    [
        .. new[] { typeof(RandomisationCommitted), typeof(ParticipantRandomised) }.Select(EventNames.Of),
    ];
    private static readonly string Published = EventNames.Of(typeof(ProtocolPublished));
    private static readonly string Unblinded = EventNames.Of(typeof(StudyUnblinded));

    private readonly List<AuditEntry> protocols = [];
    private readonly Queue<(object? Fact, EventPlace Place, int Versions)> digests = [];
    private readonly Queue<(BlindEvent? Fact, EventPlace Place, string Digest)> hidden = [];
    private readonly HashSet<string> allocated = [];
    private Allocator allocator = Allocator.Empty;
    private Study? study;
    private AllocationsChecked counts = new(0, 0, 0, 0);
    private bool isUnblinded;
    private bool isWholeStudy;
    private bool failed;

    /// <summary>Null if nobody has been randomised.</summary>
    public AllocationsChecked? Result => counts.Randomised == 0 ? null : counts;

    /// <param name="payload">The hash of the entry's data.</param>
    public void Add(AuditEntry entry, string payload, EventPlace place)
    {
        if (Streams.BlindOf(entry.Stream) is not null)
        {
            hasBlind = true;
            if (!failed)
            {
                hidden.Enqueue((entry.ReadFact() as BlindEvent, place, payload));
            }
        }
        else if (OpenTypes.Contains(entry.Type))
        {
            var fact = entry.ReadFact();
            counts = counts with { Randomised = counts.Randomised + (fact is ParticipantRandomised ? 1 : 0) };
            digests.Enqueue((fact, place, protocols.Count));
        }
        else if (entry.Type == Published)
        {
            protocols.Add(entry);
        }
        else
        {
            isUnblinded |= entry.Type == Unblinded;

            // An export for some sites has only the study's own stream and those of participants.
            isWholeStudy = isWholeStudy || entry.Stream.Split('/') is ["study", _, not "participant", ..];
        }

        while (!failed && digests.Count > 0 && hidden.Count > 0)
        {
            Compare();
        }
    }

    public void Finish()
    {
        if (failed || !(hasBlind || (isUnblinded && isWholeStudy)))
        {
            return;
        }

        if (digests.TryPeek(out var open))
        {
            problems.Add(open.Place.Has($"{NameOf(open.Fact, open.Place)} is missing from the blind's stream."));
        }
        else if (hidden.TryPeek(out var surplus))
        {
            problems.Add(surplus.Place.Has("The study's history holds no digest of this event."));
        }
    }

    private static string NameOf(object? fact, EventPlace place) =>
        fact is ParticipantRandomised drawn ? $"Allocation {drawn.Number}, of {place.Stream}," : "The design or list";

    private void Compare()
    {
        var ((open, place, versions), (fact, hiddenPlace, digest)) = (digests.Dequeue(), hidden.Dequeue());
        string? fault;
        try
        {
            fault = (open, fact) switch
            {
                (RandomisationCommitted committed, DesignSet or ListSet) when committed.Digest == digest =>
                    FaultOfDesign(fact),
                (ParticipantRandomised drawn, ArmAllocated allocation) when drawn.Digest == digest => FaultOfRecord(
                    drawn,
                    allocation,
                    place.Stream
                )
                    ?? FaultOfArms(allocation, StudyAt(versions), drawn.ProtocolVersion)
                    ?? FaultOfDraw(allocation),
                _ => "does not match the digest that the study's history holds of it: it was changed afterwards.",
            };
            allocator = fault is null ? allocator.Apply(fact!) : allocator;
        }
        catch (SystemException)
        {
            // A forged file can hold anything, such as a block of no places or a version that does not exist.
            fault = "cannot be drawn again: its design, its arms or its protocol are malformed.";
        }

        if (fault is not null)
        {
            problems.Add(hiddenPlace.Has($"{NameOf(open, place)} {fault}"));
            failed = true;
        }
    }

    private string? FaultOfDesign(BlindEvent design)
    {
        counts = counts with { LaterDesigns = counts.LaterDesigns + (allocated.Count > 0 ? 1 : 0) };
        return design switch
        {
            ListSet list when Designs.RefuseChangeOfUsedRows(allocator, list) is not null =>
                "changes rows that had been used.",
            DesignSet next when Designs.IsFixed(allocator, next.Arms) =>
                "replaces one that was in use, though the arms had not changed.",
            _ => null,
        };
    }

    private string? FaultOfRecord(ParticipantRandomised drawn, ArmAllocated allocation, string stream) =>
        drawn.Number != allocator.NextNumber ? $"is out of turn: number {allocator.NextNumber} should come next."
        : !allocated.Add(stream) ? "is that participant's second."
        : (drawn.Number, Streams.AsParticipant(stream)?.Key, drawn.Method, drawn.Arm ?? allocation.Arm)
            != (allocation.Number, allocation.ParticipantKey, allocation.Method, allocation.Arm)
        || Entrant.KeyOf(drawn.Strata) != Entrant.KeyOf(allocation.Strata)
            ? "is not the same in the blind's stream as in the participant's."
        : null;

    private static string? FaultOfArms(ArmAllocated allocation, Study then, int version) =>
        allocation.Method != then.Latest.Randomisation?.Method
        || !allocation.Arms.SequenceEqual(Readiness.ArmsFor(then, version))
            ? "was not made by the method and among the arms of the protocol."
            : null;

    private string? FaultOfDraw(ArmAllocated allocation)
    {
        if (allocation.Method == AllocationMethod.External)
        {
            counts = counts with { External = counts.External + 1 };
            return null;
        }

        if (allocator.Draw(allocation.Method, allocation.Entrant)?.Arm != allocation.Arm)
        {
            return "has another arm than the design gives when it is drawn again.";
        }

        counts = counts with { DrawnAgain = counts.DrawnAgain + 1 };
        return null;
    }

    /// <summary>Protocols are read only here, so that a study without arms costs nothing.</summary>
    private Study StudyAt(int versions)
    {
        while ((study?.Versions.Count ?? 0) < versions)
        {
            study = Study.Apply(study, (ProtocolPublished)protocols[study?.Versions.Count ?? 0].ReadFact()!);
        }

        return study!;
    }
}
