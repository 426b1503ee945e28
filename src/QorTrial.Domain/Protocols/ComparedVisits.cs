using QorTrial.Domain.Definitions;

namespace QorTrial.Domain.Protocols;

/// <summary>The visits that a validation report compares. Null leaves the choice to <see cref="Among"/>.</summary>
/// <param name="Visit">The visit at which items, factors, other instruments and known groups are analysed.</param>
public sealed record ComparedVisits(
    string? Baseline = null,
    string? FollowUp = null,
    string? Test = null,
    string? Retest = null,
    string? Visit = null
)
{
    /// <summary>
    /// Fills the gaps, first from the protocol's choices and then by default. What stays null cannot be compared.
    /// </summary>
    /// <param name="visits">Those that collect the instrument, in the protocol's order; at least one.</param>
    public ComparedVisits Among(IReadOnlyList<Visit> visits, ComparedVisits named)
    {
        var ids = visits.Select(visit => visit.Id).ToList();
        string? Usable(string? id, string? partner) => id != partner && ids.Contains(id!) ? id : null;
        string? Repeated(Visit visit) =>
            Usable(visit.After?.Visit, null)
            ?? visits
                .TakeWhile(other => other != visit)
                .LastOrDefault(other => other.Anchor == visit.Anchor && other.Offset == visit.Offset)
                ?.Id;

        var test = Test ?? Usable(named.Test, Retest);
        var retest = Retest
            ?? Usable(named.Retest, test)
            ?? visits.FirstOrDefault(visit => Repeated(visit) is { } repeated && (test ?? repeated) == repeated)?.Id
            ?? (test is null ? null : ids.ElementAtOrDefault(ids.IndexOf(test) + 1));
        if (retest is not null)
        {
            test ??= Repeated(visits[ids.IndexOf(retest)]) ?? ids.ElementAtOrDefault(ids.IndexOf(retest) - 1);
        }

        var baseline = Baseline ?? Usable(named.Baseline, FollowUp);
        var followUp = FollowUp ?? Usable(named.FollowUp, baseline);
        baseline ??= Usable(ids[0], followUp);
        followUp ??= ids.SkipWhile(id => id != baseline).Skip(1).FirstOrDefault(id => (baseline, id) != (test, retest));
        return new(baseline, followUp, test, retest, Visit ?? Usable(named.Visit, null) ?? followUp ?? baseline);
    }

    internal static ComparedVisits Read(Entry? entry, Names visits) =>
        entry?.Read(section =>
        {
            (string?, string?) Pair(string firstKey, string secondKey)
            {
                var (first, later) = (visits.Refer(section.Optional(firstKey)), section.Optional(secondKey));
                var second = visits.Refer(later);
                if (first is not null && first == second)
                {
                    later!.Fault($"'{firstKey}' and '{secondKey}' must be two different visits.");
                }

                return (first, second);
            }

            var ((baseline, followUp), (test, retest)) = (Pair("baseline", "followUp"), Pair("test", "retest"));
            return new ComparedVisits(baseline, followUp, test, retest, visits.Refer(section.Optional("visit")));
        })
        ?? new();
}
