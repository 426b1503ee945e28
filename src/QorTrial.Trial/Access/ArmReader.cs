using QorTrial.Application.Access;
using QorTrial.Application.Audit;
using QorTrial.Application.Past;
using QorTrial.Domain;
using QorTrial.Domain.Allocation;
using QorTrial.Domain.Events;
using QorTrial.Domain.Participants;
using QorTrial.Trial.Blind;
using QorTrial.Trial.Studies;

namespace QorTrial.Trial.Access;

/// <summary>
/// The one place where an arm, a design or a list passes from the blind to a caller. Each method checks that the caller
/// may have it, and that the audit trail says so first.
/// </summary>
internal sealed class ArmReader(BlindStreams blind, Logbook logbook)
{
    /// <summary>
    /// The same scope, in which participants are read with their arms if the caller may see those. For anyone else it
    /// is the scope as it was, and nothing is logged.
    /// </summary>
    /// <param name="what">What is read, in our own words: "the allocations".</param>
    /// <param name="site">The one site that the read is about, if there is one.</param>
    public async ValueTask<StudyScope> WithArmsAsync(
        StudyScope scope,
        string what,
        string? site,
        CancellationToken cancellation
    )
    {
        if (!scope.SeesArms || scope.HasArms)
        {
            return scope;
        }

        // An open study has its arms in the participants' own events, and never needs the blind's stream. So a node
        // that has not yet heard of an amendment to double-blind gives nothing away either.
        if (scope.Present is { IsBlind: false, Unblinded: false })
        {
            return scope.With(_ => new((string?)null));
        }

        if (scope.Present.IsBlind)
        {
            await LogAsync(scope, what, site, cancellation);
        }

        await blind.LoadAsync(scope.StudyId, cancellation);
        return scope.With(async number => await blind.ArmAsync(scope.StudyId, number));
    }

    /// <summary>The design or the list, and how far it has been used. Never show its seed or its salt.</summary>
    public async Task<Outcome<Allocator>> DesignAsync(StudyScope scope, CancellationToken cancellation)
    {
        if ((scope.RefuseUnless(Right.Design) ?? scope.Present.RefuseUnlessRandomised()) is { } refusal)
        {
            return refusal;
        }

        var allocator = (await blind.LoadAsync(scope.StudyId, cancellation)).Allocator;
        if (allocator.Design is not null && !scope.Present.Unblinded)
        {
            await LogAsync(scope, "the design", null, cancellation);
        }

        return allocator;
    }

    /// <summary>
    /// The arm for an investigator who is breaking the blind. The event that records this is in the participant's own
    /// stream, so show the arm only once that has been committed.
    /// </summary>
    /// <param name="after">The participant with that event applied.</param>
    public ValueTask<string> InEmergencyAsync(Casebook after) =>
        after.Participant.Randomisation is { UnblindedAt: not null } broken
            ? blind.ArmAsync(after.Study.Id, broken.Number)
            : throw new InvalidOperationException("The blind has not been broken for this participant.");

    private async Task LogAsync(StudyScope scope, string what, string? site, CancellationToken cancellation) =>
        await logbook.AppendAsync(
            Streams.OfLog(scope.StudyId, "unblinded-reads"),
            scope.Caller.Actor,
            new UnblindedRead(what, site, scope.AsOf),
            cancellation
        );
}

/// <summary>Someone with an unblinded role read what the blind hides.</summary>
/// <param name="Site">Null unless the read was about one site.</param>
/// <param name="AsOf">Null for the present.</param>
[StoredAs("unblinded_read")]
internal sealed record UnblindedRead(string What, string? Site, AsOf? AsOf) : IStoredEvent
{
    Sentence IStoredEvent.Describe(Terms terms) =>
        new($"An unblinded role read {What}{(Site is null ? "" : $" at {terms.Site(Site)}")}{AsOf?.Describe()}.");
}
