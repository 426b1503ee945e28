using QorTrial.Application.Access;
using QorTrial.Application.Views;
using QorTrial.Trial.Studies;

namespace QorTrial.Application.Audit;

/// <summary>Puts exports in the audit trail.</summary>
public sealed class ExportLog(Logbook logbook)
{
    /// <summary>
    /// Call it before the first byte is sent, so that nothing leaves unlogged. Gives the entry's version in its stream.
    /// </summary>
    /// <param name="name">What is exported, in our own words: <c>scores.csv</c>.</param>
    public async Task<long> RecordAsync(Selection selection, string name, CancellationToken cancellation) =>
        (
            await logbook.AppendAsync(
                ExportLog.StreamOf(selection.Scope.StudyId),
                selection.Scope.Caller.Actor,
                new DataExported(name, selection.IsEverySite ? null : selection.Sites, selection.Scope.AsOf),
                cancellation
            )
        ).Version;

    internal static string StreamOf(string study) => Streams.OfLog(study, "exports");

    /// <summary>The same for the streams outside any study.</summary>
    internal async Task<long> RecordServerAsync(Caller caller, CancellationToken cancellation) =>
        (
            await logbook.AppendAsync(StreamOf(Streams.Server), caller.Actor, new ServerTrailExported(), cancellation)
        ).Version;
}
