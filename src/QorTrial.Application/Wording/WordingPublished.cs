using QorTrial.Domain.Events;

namespace QorTrial.Application.Wording;

/// <summary>What the wording of a questionnaire and that of a form have in common.</summary>
internal interface IWordingVersion : IStoredEvent
{
    string Instrument { get; }

    string Language { get; }

    int Version { get; }
}

/// <summary>
/// One version of a questionnaire's wording in one language. Versions count from 1 for each such pair.
/// </summary>
[StoredAs("wording_published")]
public sealed record WordingPublished(string Instrument, string Language, int Version, IReadOnlyList<ItemWording> Items)
    : IWordingVersion
{
    Sentence IStoredEvent.Describe(Terms terms) =>
        new($"Version {Version} of the {terms.Instrument(Instrument)} wording in {Language} was published.");

    public FormWording ToWording() => new(Items);
}
