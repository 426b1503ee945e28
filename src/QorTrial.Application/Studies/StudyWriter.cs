using Marten;
using QorTrial.Application.Access;
using QorTrial.Application.Audit;
using QorTrial.Application.Storage;
using QorTrial.Domain;
using QorTrial.Domain.Studies;
using QorTrial.Store.Events;
using QorTrial.Trial.Studies;

namespace QorTrial.Application.Studies;

/// <summary>
/// What every change to an existing study has in common: a manager asks, and no participant changes meanwhile.
/// </summary>
public sealed class StudyWriter(Gate gate, Ledger ledger, ClusterCache cache)
{
    /// <param name="decide">
    /// Gives the events, or none if what was asked for holds already. It must read through the session only: waiting
    /// writers may hold every other connection.
    /// </param>
    internal async Task<Outcome<StudySummary>> ChangeAsync(
        Request<StudySummary> request,
        string studyId,
        IDocumentSession session,
        Func<Study, Task<Outcome<StudyEvent[]>>> decide,
        CancellationToken cancellation
    )
    {
        var opened = await gate.OpenAsync(request.Caller, studyId, Right.Manage);
        if (opened.IsRefused)
        {
            return opened.Refusal;
        }

        await StudyChangeGuard.CloseAsync(session, studyId, cancellation);
        var stream = Streams.OfStudy(studyId);
        var events = await session.Events.FetchStreamAsync(stream, token: cancellation);
        var study = StudyCatalog.Fold(events, opened.Value.Study.ZoneRules)!;
        var decision = await decide(study);
        if (decision.IsRefused)
        {
            return decision.Refusal;
        }

        var summary = StudySummary.Of(decision.Value.Aggregate(study, Study.Apply));
        ledger.Append(session, StreamHead.Of(stream, events), request.Caller.Actor, decision.Value);
        request.Idempotency?.Remember(session, summary);
        await cache.CommitAsync(session);
        return summary;
    }
}
