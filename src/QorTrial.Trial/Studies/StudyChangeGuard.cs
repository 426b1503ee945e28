using Marten;
using QorTrial.Domain.Studies;
using QorTrial.Store.Events;

namespace QorTrial.Trial.Studies;

/// <summary>
/// Orders a change of the study against the changes to its participants, on every node. Those are decided on a cached
/// study, so without this a form could slip in behind a lock, or into a visit that an amendment has just dropped.
/// </summary>
internal static class StudyChangeGuard
{
    /// <summary>
    /// Makes the session's commit a write conflict if the study has changed. Such commits do not wait for each other.
    /// </summary>
    /// <param name="seen">One study, as each of the session's decisions saw it.</param>
    public static void Rely(IDocumentSession session, params IEnumerable<Study> seen)
    {
        var oldest = seen.MinBy(study => study.Revision)!;
        StreamVersionGuard.Rely(session, Streams.OfStudy(oldest.Id), oldest.Revision);
    }

    /// <summary>Waits for the commits that rely on the study, and holds back new ones until the session ends.</summary>
    public static Task CloseAsync(IDocumentSession session, string study, CancellationToken cancellation) =>
        StreamVersionGuard.CloseAsync(session, Streams.OfStudy(study), cancellation);
}
