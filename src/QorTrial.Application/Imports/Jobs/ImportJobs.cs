using JasperFx;
using Marten;
using NodaTime;
using QorTrial.Application.Access;
using QorTrial.Application.Storage;
using QorTrial.Domain;

namespace QorTrial.Application.Imports.Jobs;

/// <summary>Where an import through the pages stands, and its owner's answer to the preview.</summary>
public sealed class ImportJobs(IDocumentStore store)
{
    internal const string Interrupted =
        "The import was interrupted. Upload the file again: whatever has been stored stays, and the rest is added.";

    private static readonly Duration LongestSilence = Duration.FromMinutes(1);

    /// <summary>Liveness is a matter of real time, whatever clock judges the trial.</summary>
    internal static Instant Now => SystemClock.Instance.GetCurrentInstant();

    public async Task<Outcome<ImportJob>> FindAsync(StudyScope scope, string id, CancellationToken cancellation)
    {
        await using var session = store.QuerySession();
        if (
            !id.All(char.IsAsciiHexDigit)
            || await session.LoadAsync<ImportJob>(id, cancellation) is not { } job
            || (job.Study, job.Owner) != (scope.StudyId, scope.Caller.Actor)
        )
        {
            return Refusal.NotFound(
                "import",
                "There is no such import of yours. One is kept for a day, or until a text of the study is redacted."
            );
        }

        return job.IsOver ? job
            : Now - job.Pulse > LongestSilence ? job with { State = ImportState.Stopped, Cause = Interrupted }
            : job.State == ImportState.Previewed
            && await session.LoadAsync<ImportVerdict>(id, cancellation) is { } verdict
                ? job.After(verdict)
            : job;
    }

    /// <summary>
    /// Reports quote cells, cut short and escaped, so a redaction cannot tell which hold its text. All of the study's
    /// go.
    /// </summary>
    internal static void Forget(IDocumentSession session, string study)
    {
        session.DeleteWhere<ImportJob>(job => job.Study == study);
        Idempotency.EraseAnswersAbout(session, [ImportStore.ReportsOf(study)]);
    }

    /// <summary>The first answer stands, so a second click does nothing.</summary>
    public async Task<Outcome<ImportJob>> AnswerAsync(
        StudyScope scope,
        string id,
        bool confirmed,
        CancellationToken cancellation
    )
    {
        var found = scope.RefuseUnless(Right.Manage) ?? await FindAsync(scope, id, cancellation);
        if (found.Value is { State: ImportState.Previewed })
        {
            await using var session = store.LightweightSession();
            session.Insert(new ImportVerdict(id, confirmed));
            try
            {
                await session.SaveChangesAsync(cancellation);
            }
            catch (DocumentAlreadyExistsException)
            {
                return found;
            }
        }

        return found;
    }
}
