using QorTrial.Domain.Participants;
using QorTrial.Domain.Protocols;

namespace QorTrial.Domain.Studies;

/// <summary>Is shown participants one by one, and says whose stored data a protocol version would orphan.</summary>
public sealed class OrphanCheck
{
    private const int IdsNamed = 3;

    /// <summary>By the version that a participant is on.</summary>
    private readonly Dictionary<int, List<Loss>> losses;
    private readonly OrderedDictionary<(string Key, string What), List<string>> affected = [];

    private OrphanCheck(Study study, int upTo, Func<Protocol, IEnumerable<Loss>> lossesFrom) =>
        losses = Enumerable
            .Range(1, upTo)
            .ToDictionary(version => version, version => lossesFrom(study.Version(version)).ToList());

    /// <summary>False when the version takes nothing away, so that nobody need be looked at.</summary>
    public bool IsNeeded => losses.Values.Any(list => list.Count > 0);

    public Refusal? Refusal =>
        affected.Count == 0
            ? null
            : new(
                RefusalKind.Conflict,
                "would-orphan-data",
                [
                    .. affected.Select(loss => new Fault(
                        loss.Key.Key,
                        $"This version {loss.Key.What}, which would orphan the data of {loss.Value.Count} "
                            + $"participant{(loss.Value.Count == 1 ? "" : "s")}: "
                            + $"{string.Join(", ", loss.Value.Take(IdsNamed).Select(Quote.Of))}{(loss.Value.Count > IdsNamed ? " and others" : "")}."
                    )),
                ]
            );

    public static OrphanCheck OfPublishing(Study study, Protocol next) =>
        new(study, study.Versions.Count, old => [.. Loss.OfSites(study.Latest, next), .. Loss.Between(old, next)]);

    /// <summary>Until it adopts a version, a site goes on collecting what that version drops.</summary>
    public static OrphanCheck OfAdopting(Study study, int version) =>
        new(study, version - 1, old => Loss.Between(old, study.Version(version)));

    public void Add(Participant participant)
    {
        foreach (
            var loss in losses
                .GetValueOrDefault(participant.ProtocolVersion, [])
                .Where(loss => loss.Affects(participant))
        )
        {
            affected.TryAdd((loss.Key, loss.What), []);
            affected[(loss.Key, loss.What)].Add(participant.Id);
        }
    }
}
