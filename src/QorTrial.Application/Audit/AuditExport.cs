using System.Buffers;
using System.Text.Json;
using Npgsql;
using QorTrial.Application.Past;
using QorTrial.Application.Storage;
using QorTrial.Application.Views;
using QorTrial.Trial.Reading;

namespace QorTrial.Application.Audit;

/// <summary>A study's events as NDJSON, in the order of their sequence, streamed from one snapshot.</summary>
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
        var exports = ExportLog.StreamOf(selection.Scope.StudyId);
        var own = await log.RecordAsync(selection, "audit.ndjson", cancellation);

        // The export's own log entry is left out, so that an export taken right after a seal holds nothing that the
        // seal does not cover.
        var entries = (await events.AllAsync(selection, cancellation)).Where(entry =>
            entry.Stream != exports || entry.Version < own
        );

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
