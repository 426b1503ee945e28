using Npgsql;
using QorTrial.Store.Events;
using QorTrial.Trial.Studies;

namespace QorTrial.Application.Audit.Checks;

/// <summary>
/// Verifies every chain in the database: each study's, with its seals, and those of accounts and sign-ins.
/// </summary>
public sealed class WholeStoreCheck(NpgsqlDataSource database, StoreCheck check)
{
    internal async Task<Verification> VerifyAsync(CancellationToken cancellation)
    {
        var (problems, events, redactions) = (new Problems(), 0L, 0L);
        foreach (
            var study in await StreamNames
                .EveryIdAsync(database, Streams.StudyKind, cancellation)
                .Append(Streams.Server)
                .ToListAsync(cancellation)
        )
        {
            var result = (await check.FollowChainsAsync(study, cancellation)).Result();
            (events, redactions) = (events + result.Events, redactions + result.Redactions);
            result.Problems.ToList().ForEach(problem => problems.Add(problem));
        }

        return new(!problems.Any, events, problems.InOrder, redactions);
    }
}
