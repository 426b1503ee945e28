using Marten;
using QorTrial.Application.Views;
using QorTrial.Domain.Participants;
using QorTrial.Store.Database;

namespace QorTrial.Trial.Views;

/// <summary>Counters that each participant adds to, kept for each site.</summary>
internal sealed record TallyView(string Name, Func<Casebook, IEnumerable<Count>> CountsOf);

/// <summary>The study-wide views that the features have registered with a store.</summary>
internal sealed class ViewCatalog
{
    public List<RowView> Lists { get; } = [];

    public List<TallyView> Tallies { get; } = [];

    /// <summary>
    /// The streams under a study, such as <c>wording</c>, that every site's readers see in the audit trail. They must
    /// tell nothing of a site's participants or staff.
    /// </summary>
    public HashSet<string> OpenStreams { get; } = [];

    public static ViewCatalog Of(IDocumentStore store) => store.Options.Attached<ViewCatalog>();

    public Func<Casebook, IEnumerable<Row<TItem>>> RowsOf<TItem>() => Lists.OfType<RowView<TItem>>().Single().RowsOf;

    /// <summary>Adds the participant's counts to the tallies or, with a sign of -1, takes them out.</summary>
    public void Count(Dictionary<string, Tally> tallies, Casebook casebook, int sign)
    {
        foreach (var (view, countsOf) in Tallies)
        {
            // Nearly all of a participant's counts are for one site, so the last tally is kept at hand.
            (string Site, Tally Tally)? last = null;
            foreach (var count in countsOf(casebook))
            {
                if (last?.Site != count.Site)
                {
                    var id = Tally.IdOf(view, casebook.Study.Id, count.Site);
                    last = (count.Site, tallies.GetValueOrDefault(id) ?? (tallies[id] = new(id, [])));
                }

                last!.Value.Tally.Add(count.Key, sign * count.Amount);
            }
        }
    }
}
