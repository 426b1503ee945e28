using QorTrial.Domain.Events;

namespace QorTrial.Application.Wording;

/// <summary>One version of an instrument's wording in one language. Versions count from 1 for each such pair.</summary>
[StoredAs("wording_published")]
public sealed record WordingPublished(string Instrument, string Language, int Version, IReadOnlyList<ItemWording> Items)
    : IStoredEvent
{
    Sentence IStoredEvent.Describe(Terms terms) =>
        new($"Version {Version} of the {terms.Instrument(Instrument)} wording in {Language} was published.");

    public FormWording ToWording() => new(Items);
}
