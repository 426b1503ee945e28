using System.Buffers;
using System.IO.Compression;
using System.Text.Json;
using QorTrial.Application.Exports.Source;
using QorTrial.Application.Storage;
using QorTrial.Application.Tables;
using QorTrial.Domain;

namespace QorTrial.Application.Exports.Sdtm;

/// <summary>
/// One Dataset-JSON 1.1 file. Its count and lengths stand before its rows, so the rows wait, packed, in a temporary
/// file.
/// </summary>
internal sealed class Dataset : IDisposable
{
    private static readonly JsonWriterOptions Format = new() { Encoder = TrialJson.Options.Encoder };

    private readonly SdtmDomain domain;
    private readonly ExportSource source;
    private readonly Variable[] variables;
    private readonly int[] lengths;
    private readonly ArrayBufferWriter<byte> pending = new();
    private readonly Utf8JsonWriter json;
    private readonly FileStream spool = Spool.Create();
    private readonly DeflateStream packer;
    private long records;

    public Dataset(SdtmDomain domain, ExportSource source)
    {
        (this.domain, this.source) = (domain, source);
        Variable[] sequence = domain.IsSequenced
            ? [new($"{domain.Name}SEQ", "Sequence Number", "integer", IsKey: true)]
            : [];
        variables =
        [
            new("STUDYID", "Study Identifier", IsKey: true),
            new("DOMAIN", "Domain Abbreviation"),
            new("USUBJID", "Unique Subject Identifier", IsKey: true),
            .. sequence,
            .. domain.Variables,
        ];
        lengths = new int[variables.Length];
        json = new(pending, Format);
        packer = new(spool, CompressionLevel.Fastest, leaveOpen: true);
    }

    public string FileName => $"{domain.Name.ToLowerInvariant()}.json";

    public void Add(ExportedParticipant exported)
    {
        Cell[] heading = [source.Study.Id, domain.Name, $"{source.Study.Id}-{exported.Participant.Id}"];
        foreach (var (index, row) in domain.RowsOf(exported).Index())
        {
            pending.Write(records++ == 0 ? "\n"u8 : ",\n"u8);
            WriteRow(domain.IsSequenced ? [.. heading, Cell.Count(index + 1), .. row] : [.. heading, .. row]);
        }

        packer.Write(pending.WrittenSpan);
        pending.ResetWrittenCount();
    }

    /// <summary>Call it once, after the last participant.</summary>
    /// <param name="file">An entry of the archive that is being written to <paramref name="output"/>.</param>
    public async Task CopyAsync(Stream file, ExportOutput output)
    {
        WriteHeading();
        await file.WriteAsync(pending.WrittenMemory);
        await packer.DisposeAsync();
        spool.Position = 0;
        await using var rows = new DeflateStream(spool, CompressionMode.Decompress, leaveOpen: true);
        var buffer = new byte[1 << 16];
        while (await rows.ReadAsync(buffer) is > 0 and var count)
        {
            await file.WriteAsync(buffer.AsMemory(0, count));
            await output.SendIfFullAsync();
        }

        file.Write("\n]}\n"u8);
    }

    public void Dispose()
    {
        using (spool)
        {
            json.Dispose();
            packer.Dispose();
        }
    }

    private void WriteRow(Cell[] row)
    {
        json.WriteStartArray();
        foreach (var (column, cell) in row.Index())
        {
            if (!variables[column].IsNumeric)
            {
                var text = cell.Text ?? cell.Date?.Iso() ?? "";
                lengths[column] = Math.Max(lengths[column], text.Length);
                json.WriteStringValue(text);
            }
            else if (cell.Number is { } number)
            {
                json.WriteRawValue(ExportText.Of(number), skipInputValidation: true);
            }
            else
            {
                json.WriteNullValue();
            }
        }

        json.WriteEndArray();
        json.Flush();
        json.Reset();
    }

    /// <summary>All that stands before the first row, in the order that the specification gives.</summary>
    private void WriteHeading()
    {
        json.WriteStartObject();
        json.WriteString("datasetJSONCreationDateTime", ExportText.Of(source.CreatedAt));
        json.WriteString("datasetJSONVersion", "1.1.0");
        json.WriteString("fileOID", $"{source.Study.Id}.{domain.Name}.{Guid.NewGuid()}");
        if (source.IsSynthetic)
        {
            json.WriteString("originator", ExportSource.SyntheticNotice);
        }

        json.WriteStartObject("sourceSystem");
        json.WriteString("name", ExportSource.Product);
        json.WriteString("version", ExportSource.Release);
        json.WriteEndObject();
        json.WriteString("studyOID", source.Study.Id);
        json.WriteString("itemGroupOID", $"IG.{domain.Name}");
        json.WriteNumber("records", records);
        json.WriteString("name", domain.Name);
        json.WriteString("label", domain.Label);
        json.WriteStartArray("columns");
        var keys = 0;
        foreach (var (variable, length) in variables.Zip(lengths))
        {
            json.WriteStartObject();
            json.WriteString("itemOID", $"IT.{domain.Name}.{variable.Name}");
            json.WriteString("name", variable.Name);
            json.WriteString("label", variable.Label);
            json.WriteString("dataType", variable.DataType);
            if (variable.DataType == "string")
            {
                json.WriteNumber("length", Math.Max(1, length));
            }

            if (variable.IsKey)
            {
                json.WriteNumber("keySequence", ++keys);
            }

            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteStartArray("rows");
        json.Flush();
    }
}
