using System.Runtime.CompilerServices;
using Marten;
using QorTrial.Application.Access;
using QorTrial.Application.Past;
using QorTrial.Domain;
using QorTrial.Domain.Studies;
using QorTrial.Trial.Views;

namespace QorTrial.Application.Views;

/// <summary>
/// Reads lists and tallies, only ever within a selection. The present comes from the projection, once it has caught up;
/// a past moment comes from a replay through the same functions.
/// </summary>
public sealed class ViewReader(IDocumentStore store, Freshness freshness, Casebooks casebooks)
{
    /// <summary>
    /// Lets one replay serve all the tallies of a request. It is keyed by the study object, which each past scope folds
    /// anew, so it is dropped with the request.
    /// </summary>
    private readonly ConditionalWeakTable<Study, Lazy<Task<Dictionary<string, Tally>>>> replays = [];
    private readonly ViewCatalog views = ViewCatalog.Of(store);

    internal async Task<Outcome<Page<TItem>>> PageAsync<TItem>(
        Selection selection,
        Paging paging,
        RowFilter<TItem> filter,
        CancellationToken cancellation
    )
    {
        if (paging.After?.StartsWith($"{selection.Scope.StudyId}/", StringComparison.Ordinal) == false)
        {
            return Paging.BadCursor;
        }

        var direction = filter.NewestFirst ? -1 : 1;
        filter
            .Where("study = ?", row => selection.Covers(row.Site), selection.Scope.StudyId)
            .WhereGiven(
                filter.NewestFirst ? "id < ?" : "id > ?",
                row => direction * string.CompareOrdinal(row.Id, paging.After) > 0,
                paging.After
            );
        if (selection.Scope.AsOf is not null)
        {
            return paging.Cut(
                await ReplayRowsAsync(selection, filter, direction, paging.Limit + 1, cancellation),
                row => row.Id,
                row => row.Item
            );
        }

        _ =
            selection.IsEverySite ? filter
            : selection.Sites is [var only] ? filter.Where("site = ?", _ => true, only)
            : filter.Where("site = any(?)", _ => true, [selection.Sites]);
        var fresh = await freshness.WaitAsync(cancellation);
        await using var session = store.QuerySession();
        var rows = await session.QueryAsync<Row<TItem>>(
            $"where {filter.Sql} order by id {(filter.NewestFirst ? "desc" : "")} limit ?",
            cancellation,
            [.. filter.Values, paging.Limit + 1]
        );
        return paging.Cut(rows, row => row.Id, row => row.Item) with { Stale = !fresh };
    }

    /// <summary>Builds an answer from the tally of each selected site, in the protocol's order.</summary>
    internal async Task<TAnswer> FromTalliesAsync<TAnswer>(
        string view,
        Selection selection,
        Func<IReadOnlyList<(string Site, Tally Tally)>, TAnswer> answer,
        CancellationToken cancellation
    )
        where TAnswer : ViewAnswer
    {
        var tallies = selection.Sites.ToDictionary(
            site => site,
            site => new Tally(Tally.IdOf(view, selection.Scope.StudyId, site), [])
        );
        var fresh = true;
        if (selection.Scope.AsOf is null)
        {
            fresh = await freshness.WaitAsync(cancellation);
            await using var session = store.QuerySession();
            var found = (
                await session.LoadManyAsync<Tally>(cancellation, tallies.Values.Select(tally => tally.Id))
            ).ToDictionary(tally => tally.Id);
            tallies = tallies.ToDictionary(
                site => site.Key,
                site => found.GetValueOrDefault(site.Value.Id, site.Value)
            );
        }
        else
        {
            var replayed = await replays
                .GetValue(selection.Scope.Study, _ => new(() => ReplayTalliesAsync(selection.Scope, cancellation)))
                .Value;
            tallies = tallies.ToDictionary(
                site => site.Key,
                site => replayed.GetValueOrDefault(site.Value.Id, site.Value)
            );
        }

        return answer(Array.ConvertAll(selection.Sites, site => (site, tallies[site]))) with
        {
            Stale = !fresh,
        };
    }

    private async Task<Dictionary<string, Tally>> ReplayTalliesAsync(StudyScope scope, CancellationToken cancellation)
    {
        var tallies = new Dictionary<string, Tally>();
        await foreach (var casebook in casebooks.OfAsync(Selection.Of(scope.ForComparison()).Value!, cancellation))
        {
            views.Count(tallies, casebook, 1);
        }

        return tallies;
    }

    private async Task<List<Row<TItem>>> ReplayRowsAsync<TItem>(
        Selection selection,
        RowFilter<TItem> filter,
        int direction,
        int most,
        CancellationToken cancellation
    )
    {
        var first = new SortedSet<Row<TItem>>(
            Comparer<Row<TItem>>.Create((left, right) => direction * string.CompareOrdinal(left.Id, right.Id))
        );
        await foreach (
            var row in casebooks.OfAsync(selection, cancellation).SelectMany(views.RowsOf<TItem>()).Where(filter.Admits)
        )
        {
            if (first.Add(row) && first.Count > most)
            {
                first.Remove(first.Max!);
            }
        }

        return [.. first];
    }
}
