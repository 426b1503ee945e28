using Microsoft.Extensions.DependencyInjection;
using QorTrial.Application.Storage;
using QorTrial.Application.Views;
using QorTrial.Domain.Participants;

namespace QorTrial.Trial.Views;

/// <summary>
/// How a feature adds its views. Adding or changing one calls for a higher <see cref="StoreVersion.Projections"/>.
/// </summary>
internal static class ViewRegistration
{
    /// <param name="alias">Names the list's table.</param>
    public static IServiceCollection AddList<TItem>(
        this IServiceCollection services,
        string alias,
        Func<Casebook, IEnumerable<Row<TItem>>> rowsOf
    ) => services.Configure<ViewCatalog>(views => views.Lists.Add(new RowView<TItem>(alias, rowsOf)));

    public static IServiceCollection AddTally(
        this IServiceCollection services,
        string name,
        Func<Casebook, IEnumerable<Count>> countsOf
    ) => services.Configure<ViewCatalog>(views => views.Tallies.Add(new(name, countsOf)));

    /// <summary>Adds one of the <see cref="ViewCatalog.OpenStreams"/>.</summary>
    public static IServiceCollection AddOpenStream(this IServiceCollection services, string name) =>
        services.Configure<ViewCatalog>(views => views.OpenStreams.Add(name));
}
