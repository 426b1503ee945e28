using QorTrial.Application.Access;
using QorTrial.Domain;
using QorTrial.Domain.Events;
using static QorTrial.Domain.Events.ValueWords;

namespace QorTrial.Application.Audit;

/// <summary>Why a request had no identity.</summary>
public enum TokenFault
{
    Missing,
    Unknown,
    Revoked,
}

/// <summary>A caller was refused for want of an identity or a role.</summary>
/// <param name="Right">
/// What they needed. Null if that was a role in the whole study, or if <paramref name="Route"/> says what they asked
/// for.
/// </param>
/// <param name="Key">The key of <paramref name="Participant"/>, who was hidden from them.</param>
/// <param name="Unlogged">How many of this caller's refusals were left out since their last entry.</param>
/// <param name="From">The network address of a caller with no identity.</param>
[StoredAs("access_refused")]
public sealed record AccessRefused(
    Right? Right,
    string? Site = null,
    string? Participant = null,
    string? Key = null,
    string? Route = null,
    int Unlogged = 0,
    TokenFault? Token = null,
    FreeText? From = null
) : IStoredEvent
{
    Sentence IStoredEvent.Describe(Terms terms) =>
        new(
            $"Access was refused: {Attempt(terms)}.{(Unlogged == 0 ? "" : $" Earlier refusals of this caller that were not logged: {Unlogged}.")}"
        );

    private string Attempt(Terms terms) =>
        this switch
        {
            { Route: { } route } => route
                + Token switch
                {
                    TokenFault.Missing => ", with no token",
                    TokenFault.Unknown => ", with an unknown token",
                    TokenFault.Revoked => ", with a revoked token",
                    _ => "",
                }
                + (From is null ? "" : $", from {From}"),
            { Participant: { } participant } => $"the caller asked for {participant}, of a site that they may not see",
            { Right: { } right } =>
                $"the caller lacks the right to {Words(right)}{(Site is null ? "" : $" at {terms.Site(Site)}")}",
            _ => "the caller has no role in the whole study",
        };
}
