using System.Security.Cryptography;
using QorTrial.Application.Tables;
using QorTrial.Domain;

namespace QorTrial.Application.Imports;

/// <summary>An uploaded file, kept in a <see cref="Spool"/> until it is disposed.</summary>
public sealed class ImportFile : IAsyncDisposable
{
    public static readonly TableLimits Limits = TableLimits.Upload with { ListedFaults = 50_000 };

    private ImportFile(Stream content, string sha256) => (Content, Sha256) = (content, sha256);

    public string Sha256 { get; }

    internal Stream Content { get; }

    /// <param name="length">If it is known, a file past the limit is refused unread.</param>
    public static async Task<Outcome<ImportFile>> ReceiveAsync(
        Stream source,
        long? length,
        CancellationToken cancellation
    ) =>
        length > Limits.Bytes
            ? Refusal.TooLarge("file", Limits.TooManyBytes.Message)
            : (await Spool.CopyAsync(source, Limits, cancellation)).Select(copy => new ImportFile(
                copy,
                Convert.ToHexStringLower(SHA256.HashData(copy))
            ));

    public ValueTask DisposeAsync() => Content.DisposeAsync();
}
