using QorTrial.Application.Audit.Checks;
using QorTrial.Store.Backups;
using Wolverine.Persistence.Durability;

namespace QorTrial.Application.Storage.Backups;

/// <summary>
/// Fills an empty database from a backup of this or an earlier QorTrial, and keeps it only if its chains verify.
/// </summary>
public sealed class StoreRestore(
    StoreSettings settings,
    StoreMigration migration,
    IMessageStore messages,
    WholeStoreCheck check
)
{
    /// <summary>Reads the whole file, and touches no database.</summary>
    /// <exception cref="StoreException">It is no backup, is damaged, or is newer than this program.</exception>
    public static BackupHeader Inspect(Stream file, CancellationToken cancellation) =>
        BackupRestore.Inspect(file, cancellation);

    /// <param name="keepUnverified">Keeps the data even if the verification that this gives is not valid.</param>
    /// <exception cref="StoreException">The database is not empty.</exception>
    public async Task<Verification> RunAsync(Stream file, bool keepUnverified, CancellationToken cancellation)
    {
        Verification? verification = null;
        async Task<bool> VerifyAsync()
        {
            verification = await check.VerifyAsync(cancellation);
            return verification.Valid || keepUnverified;
        }

        await new BackupRestore(settings, migration, messages).RunAsync(file, VerifyAsync, cancellation);
        return verification!;
    }
}
