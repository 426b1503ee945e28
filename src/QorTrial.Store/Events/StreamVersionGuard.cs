using Marten;
using QorTrial.Store.Database;

namespace QorTrial.Store.Events;

/// <summary>Lets a transaction rely on a stream that it does not append to, on every node.</summary>
internal static class StreamVersionGuard
{
    public const string Procedure = """
        create or replace procedure qortrial_rely_on_study(stream text, revision integer) language plpgsql as $$
        begin
          perform pg_advisory_xact_lock_shared(hashtextextended(stream, 0));
          if exists (select from mt_streams where id = stream and version > revision) then
            raise exception 'The study changed while this was being decided.' using errcode = 'serialization_failure';
          end if;
        end $$;
        """;

    /// <summary>
    /// Makes the session's commit a write conflict if the stream has grown past that version. Such commits do not wait
    /// for each other.
    /// </summary>
    public static void Rely(IDocumentSession session, string stream, int version) =>
        session.QueueSqlCommand("call qortrial_rely_on_study(?, ?)", stream, version);

    /// <summary>
    /// Waits for the commits that rely on the stream, and holds back new ones until the session ends.
    /// </summary>
    public static Task CloseAsync(IDocumentSession session, string stream, CancellationToken cancellation) =>
        session.LockUntilEndAsync(stream, cancellation);
}
