using System.Buffers;
using System.Text.Json;
using Npgsql;
using QorTrial.Application.Access;
using QorTrial.Application.Past;
using QorTrial.Application.Storage;
using QorTrial.Application.Views;
using QorTrial.Domain;
using QorTrial.Trial.Reading;
using QorTrial.Trial.Studies;

namespace QorTrial.Application.Audit;

/// <summary>
/// A study's events, or those outside any study, as NDJSON in the order of their sequence, streamed from one snapshot.
/// </summary>
public sealed class AuditExport(NpgsqlDataSource database, Casebooks casebooks, ExportLog log)
{
    public const string ContentType = "application/x-ndjson";
    private const int ChunkBytes = 64 * 1024;
    private readonly EventReader events = new(database, casebooks.Reader);

    /// <summary>
    /// Logs the export, and writes it. For some sites only, it holds the study's own stream and those of their present
    /// participants.
    /// </summary>
    public async Task WriteAsync(Selection selection, Stream output, CancellationToken cancellation)
    {
        var own = await log.RecordAsync(selection, "audit.ndjson", cancellation);
        await WriteAsync(
            await events.AllAsync(selection, cancellation),
            selection.Scope.StudyId,
            own,
            output,
            cancellation
        );
    }

    /// <summary>For admins: gives what logs and writes the export of the streams outside any study.</summary>
    internal Outcome<Func<Stream, Task>> OfServer(Caller caller, CancellationToken cancellation) =>
        events
            .OfServer(caller, cancellation)
            .Select<Func<Stream, Task>>(all =>
                async output =>
                    await WriteAsync(
                        all,
                        Streams.Server,
                        await log.RecordServerAsync(caller, cancellation),
                        output,
                        cancellation
                    )
            );

    /// <param name="own">The version of this export's entry in the log of exports.</param>
    private static async Task WriteAsync(
        IAsyncEnumerable<AuditEntry> all,
        string study,
        long own,
        Stream output,
        CancellationToken cancellation
    )
    {
        // The export's own log entry is left out, so that an export taken right after a seal holds nothing that the
        // seal does not cover.
        var exports = ExportLog.StreamOf(study);
        var entries = all.Where(entry => entry.Stream != exports || entry.Version < own);

        var chunk = new ArrayBufferWriter<byte>(2 * ChunkBytes);
        await using var json = new Utf8JsonWriter(chunk, new() { Encoder = TrialJson.Options.Encoder });
        await foreach (var entry in entries)
        {
            JsonSerializer.Serialize(json, entry, TrialJson.Options);
            json.Reset();
            chunk.Write("\n"u8);
            if (chunk.WrittenCount >= ChunkBytes)
            {
                await output.WriteAsync(chunk.WrittenMemory, cancellation);
                chunk.ResetWrittenCount();
            }
        }

        await output.WriteAsync(chunk.WrittenMemory, cancellation);
    }
}
