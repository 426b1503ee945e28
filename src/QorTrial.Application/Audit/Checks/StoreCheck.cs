using Npgsql;
using QorTrial.Application.Access;
using QorTrial.Application.Audit.Sealing;
using QorTrial.Application.Events;
using QorTrial.Domain;
using QorTrial.Store.Events;
using QorTrial.Trial.Studies;

namespace QorTrial.Application.Audit.Checks;

/// <summary>
/// The server's own verification of a study: its chains, its allocations, the seals that it has issued, and its read
/// models.
/// </summary>
public sealed class StoreCheck(NpgsqlDataSource database, Seals seals, ReplayCheck replay)
{
    /// <summary>
    /// Marten trusts a row's .NET type over its event name, when it knows that type. The type's assembly is ignored
    /// here, because a type that has moved to another project is still found under its old one.
    /// </summary>
    private static readonly Dictionary<string, string> NameByDotNetType = EventCatalog.Types.ToDictionary(
        known => known.Value.FullName!,
        known => known.Key
    );

    /// <summary>Each part reads one snapshot, so writes may go on meanwhile.</summary>
    public async Task<Outcome<Verification>> VerifyAsync(StudyScope scope, CancellationToken cancellation) =>
        scope.RefuseUnlessWholeStudy("Verifying")
        ?? (Outcome<Verification>)await CheckAsync(scope.StudyId, cancellation);

    /// <summary>For admins: the same for the streams outside any study.</summary>
    public async Task<Outcome<Verification>> VerifyServerAsync(Caller caller, CancellationToken cancellation) =>
        caller.RefuseUnlessAdmin() ?? (Outcome<Verification>)await CheckAsync(Streams.Server, cancellation);

    internal async Task<ChainCheck> FollowChainsAsync(string studyId, CancellationToken cancellation)
    {
        var issued = (await seals.AllAsync(studyId, cancellation)).ToLookup(seal => seal.IsSigned());
        var check = new ChainCheck(studyId, issued[true], hasBlind: true);
        var streams = Streams.WithBlind(studyId);
        await foreach (var (entry, hidden, type) in RowChecks.EveryEventAsync(database, streams, cancellation))
        {
            check.Add(entry);
            if (hidden || NameByDotNetType.GetValueOrDefault(type, entry.Type) != entry.Type)
            {
                check.Problems.Add(
                    new(
                        entry.Stream,
                        entry.Version,
                        entry.Sequence,
                        "The event's row was altered so that the server would skip or misread it."
                    )
                );
            }
        }

        await foreach (var (stream, recorded, reached) in RowChecks.CutStreamsAsync(database, streams, cancellation))
        {
            check.Problems.Add(
                new(stream, reached + 1, null, $"The stream should end at version {recorded}, but ends at {reached}."),
                check.LastOf(stream)
            );
        }

        check.Finish();
        foreach (var seal in issued[false])
        {
            check.Problems.Add(
                new(
                    null,
                    null,
                    null,
                    $"The server's copy of the seal up to sequence {seal.Sequence} does not match its signature."
                )
            );
        }

        return check;
    }

    private async Task<Verification> CheckAsync(string study, CancellationToken cancellation)
    {
        var check = await FollowChainsAsync(study, cancellation);

        // A replay of damaged events would only repeat the damage.
        if (!check.Problems.Any)
        {
            await replay.CompareAsync(study, check.Problems, cancellation);
        }

        return check.Result();
    }
}
