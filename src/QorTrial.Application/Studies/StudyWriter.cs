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
/// What every change to an existing study has in common: the caller's right is checked, and no participant changes
/// meanwhile.
/// </summary>
public sealed class StudyWriter(Gate gate, Ledger ledger, ClusterCache cache)
{
    /// <param name="decide">
    /// Gives the events, or none if what was asked for holds already. It must read through the session only: waiting
    /// writers may hold every other connection.
    /// </param>
    internal Task<Outcome<StudySummary>> ChangeAsync(
        Request<StudySummary> request,
        string studyId,
        IDocumentSession session,
        Func<Study, Task<Outcome<StudyEvent[]>>> decide,
        CancellationToken cancellation
    ) => ChangeAsync(request, studyId, Right.Manage, session, decide, StudySummary.Of, cancellation);

    /// <param name="decide">As above. It may also queue in the session what must be stored with its events.</param>
    /// <param name="answerOf">Takes the study as it is afterwards.</param>
    internal async Task<Outcome<TAnswer>> ChangeAsync<TAnswer>(
        Request<TAnswer> request,
        string studyId,
        Right right,
        IDocumentSession session,
        Func<Study, Task<Outcome<StudyEvent[]>>> decide,
        Func<Study, TAnswer> answerOf,
        CancellationToken cancellation
    )
        where TAnswer : class
    {
        var opened = await gate.OpenAsync(request.Caller, studyId, right);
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

        var answer = answerOf(decision.Value.Aggregate(study, Study.Apply));
        ledger.Append(session, StreamHead.Of(stream, events), request.Caller.Actor, decision.Value);
        request.Idempotency?.Remember(session, answer);
        await cache.CommitAsync(session);
        return answer;
    }
}
