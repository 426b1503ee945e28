using Npgsql;
using QorTrial.Application.Access;
using QorTrial.Application.Audit.Sealing;
using QorTrial.Application.Events;
using QorTrial.Domain;

namespace QorTrial.Application.Audit.Checks;

/// <summary>The server's own verification of a study: its chains, the seals that it has issued, and its read models.</summary>
public sealed class StoreCheck(NpgsqlDataSource database, Seals seals, ReplayCheck replay)
{
    /// <summary>
    /// Marten trusts a row's .NET type over its event name, when it knows that type. The type's assembly is ignored here,
    /// because a type that has moved to another project is still found under its old one.
    /// </summary>
    private static readonly Dictionary<string, string> NameByDotNetType = EventCatalog.Types.ToDictionary(known => known.Value.FullName!, known => known.Key);

    /// <summary>Each part reads one snapshot, so writes may go on meanwhile.</summary>
    public async Task<Outcome<Verification>> VerifyAsync(StudyScope scope, CancellationToken cancellation) =>
        scope.RefuseUnlessWholeStudy("Verifying") ?? (Outcome<Verification>)await CheckAsync(scope.StudyId, cancellation);

    /// <summary>For admins: the streams outside any study, which no seal covers.</summary>
    public async Task<Outcome<Verification>> VerifyServerAsync(Caller caller, CancellationToken cancellation) =>
        caller.RefuseUnlessAdmin() ?? (Outcome<Verification>)await CheckAsync(EventRows.Server, cancellation);

    internal async Task<ChainCheck> FollowChainsAsync(string studyId, CancellationToken cancellation)
    {
        var issued = (await seals.AllAsync(studyId, cancellation)).ToLookup(seal => seal.IsSigned());
        var check = new ChainCheck(studyId, issued[true]);
        object[] study = [EventRows.Within(studyId, "").Value];
        await foreach (var (entry, hidden, type) in database.RowsAsync(EveryEvent(studyId), study, row => (EventRows.Read(row), row.GetBoolean(7), row.TextOrNull(8)), cancellation))
        {
            check.Add(entry);
            if (hidden || NameByDotNetType.GetValueOrDefault(type?.Split(',')[0].Trim() ?? "", entry.Type) != entry.Type)
            {
                check.Problems.Add(new(entry.Stream, entry.Version, entry.Sequence, "The event's row was altered so that the server would skip or misread it."));
            }
        }

        await foreach (var (stream, recorded, reached) in database.RowsAsync(CutStreams(studyId), study, row => (row.GetString(0), row.GetInt64(1), row.GetInt64(2)), cancellation))
        {
            check.Problems.Add(new(stream, reached + 1, null, $"The stream should end at version {recorded}, but ends at {reached}."), check.LastOf(stream));
        }

        check.Finish();
        foreach (var seal in issued[false])
        {
            check.Problems.Add(new(null, null, null, $"The server's copy of the seal up to sequence {seal.Sequence} does not match its signature."));
        }

        return check;
    }

    private static string EveryEvent(string study) => $"""
        select {EventRows.Columns}, (e.is_archived or s.is_archived or e.tenant_id <> '*DEFAULT*' or e.bdata is not null) is not false, e.mt_dotnet_type
        from mt_events e left join mt_streams s on s.id = e.stream_id
        where {EventRows.Within(study, "e.stream_id").Sql} order by e.seq_id
        """;

    private static string CutStreams(string study) => $"""
        select s.id, coalesce(s.version, 0), reached from mt_streams s, lateral (select coalesce(max(version), 0) reached from mt_events where stream_id = s.id) e
        where {EventRows.Within(study, "s.id").Sql} and s.version is distinct from reached
        """;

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
