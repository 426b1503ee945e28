using System.Globalization;
using Npgsql;
using QorTrial.Application.Audit;
using QorTrial.Application.Views;
using QorTrial.Domain;
using QorTrial.Store.Events;

namespace QorTrial.Application.Access;

/// <summary>The server's own audit trail, for admins: accounts, invitations and sign-ins, newest first.</summary>
public sealed class AccessLog(NpgsqlDataSource database)
{
    /// <param name="account">Null for everyone's.</param>
    public async Task<Outcome<Page<AuditEntry>>> ListAsync(
        Caller caller,
        string? account,
        Paging paging,
        CancellationToken cancellation
    )
    {
        var before = long.MaxValue;
        if (
            (
                caller.RefuseUnlessAdmin()
                ?? (
                    paging.After is null
                    || long.TryParse(paging.After, NumberStyles.None, CultureInfo.InvariantCulture, out before)
                        ? null
                        : Paging.BadCursor
                )
            ) is
            { } refusal
        )
        {
            return refusal;
        }

        string[] streams =
            account is null || account.Contains('\0', StringComparison.Ordinal)
                ? []
                : [AccountStreams.OfAccount(account), AccountStreams.OfSignIns(account)];
        string[] patterns = account is null
            ? [AccountStreams.OfAccount("%"), AccountStreams.OfSignIns("%"), AccountStreams.OfInvitation("%")]
            : [];
        var entries = await EventRows
            .NewestAsync(database, streams, patterns, before, paging.Limit + 1, cancellation)
            .ToListAsync(cancellation);
        return paging.Cut(entries, entry => entry.Sequence.ToString(CultureInfo.InvariantCulture), entry => entry);
    }
}
