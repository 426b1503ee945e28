using NodaTime;
using QorTrial.Application.Audit;
using QorTrial.Domain.Events;
using QorTrial.Domain.Protocols;

namespace QorTrial.Domain.Studies;

/// <summary>A fact on a study's own stream.</summary>
public abstract record StudyEvent;

/// <summary>A protocol version was published. Version 1 creates the study.</summary>
/// <param name="Source">The protocol file as it was given.</param>
/// <param name="Definitions">
/// The built-in instruments that it uses, as they were defined then, so that no release changes its scoring.
/// </param>
[StoredAs("protocol_published")]
public sealed record ProtocolPublished(
    string Study,
    int Version,
    string Source,
    IReadOnlyDictionary<string, string> Definitions,
    FreeText? Reason
) : StudyEvent, IStoredEvent
{
    Sentence IStoredEvent.Describe(Terms terms) =>
        Version == 1
            ? new($"The study {Study} was created, with protocol version 1.", Reason)
            : new(
                $"Protocol version {Version} was published.",
                Reason,
                new ValueChange("protocol version", $"{Version - 1}", $"{Version}")
            );

    internal Protocol Read()
    {
        var parsed = ProtocolReader.Read(Source, Definitions);
        return parsed.Value
            ?? throw new InvalidOperationException(
                $"Stored protocol {Study} version {Version} cannot be read: {parsed.Faults[0].Message}"
            );
    }
}

/// <summary>A site works by a protocol version from a site-local date on.</summary>
/// <param name="Note">Such as the reference of the site's ethics approval.</param>
[StoredAs("amendment_adopted")]
public sealed record AmendmentAdopted(string Site, int Version, LocalDate From, FreeText? Note)
    : StudyEvent,
        IStoredEvent
{
    Sentence IStoredEvent.Describe(Terms terms) =>
        new($"{terms.Site(Site)} adopted protocol version {Version} from {Terms.Day(From)}.", Note);
}

/// <summary>The study's data and protocol were closed to change.</summary>
[StoredAs("study_locked")]
public sealed record StudyLocked(FreeText Reason) : StudyEvent, IStoredEvent
{
    Sentence IStoredEvent.Describe(Terms terms) => new("The study was locked.", Reason);
}

/// <summary>The study was opened to change again.</summary>
[StoredAs("study_unlocked")]
public sealed record StudyUnlocked(FreeText Reason) : StudyEvent, IStoredEvent
{
    Sentence IStoredEvent.Describe(Terms terms) => new("The study was unlocked.", Reason);
}

/// <summary>The study bound itself to a design and its seed, or to a list, without showing them.</summary>
/// <param name="Digest">The hash of the event that holds them, on the blind's stream.</param>
[StoredAs("randomisation_committed")]
internal sealed record RandomisationCommitted(AllocationMethod Method, string Digest) : StudyEvent, IStoredEvent
{
    Sentence IStoredEvent.Describe(Terms terms) =>
        new(
            $"The {(Method == AllocationMethod.List ? "allocation list" : "randomisation's design")} was set.",
            null,
            new ValueChange("digest", null, Digest)
        );
}

/// <summary>Everyone with a role may see the arms, the design and the seed from now on. It is never undone.</summary>
[StoredAs("study_unblinded")]
internal sealed record StudyUnblinded(FreeText Reason) : StudyEvent, IStoredEvent
{
    Sentence IStoredEvent.Describe(Terms terms) => new("The study was unblinded.", Reason);
}
