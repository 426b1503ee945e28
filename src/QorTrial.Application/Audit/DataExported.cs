using QorTrial.Application.Past;
using QorTrial.Domain.Events;
using QorTrial.Trial.Views;

namespace QorTrial.Application.Audit;

/// <summary>Data was handed out.</summary>
/// <param name="Name">What was exported: <c>scores.csv</c>.</param>
/// <param name="Sites">The sites that it covered; null for the whole study.</param>
/// <param name="AsOf">Null for the present.</param>
[StoredAs("data_exported")]
public sealed record DataExported(string Name, IReadOnlyList<string>? Sites, AsOf? AsOf) : IStoredEvent, IAboutSite
{
    string? IAboutSite.Site => Sites is [var only] ? only : null;

    Sentence IStoredEvent.Describe(Terms terms) =>
        new(
            $"{Name} was exported for {(Sites is null ? "the whole study" : string.Join(", ", Sites.Select(terms.Site)))}{AsOf?.Describe()}."
        );
}
