using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using QorTrial.Application.Audit.Sealing;
using QorTrial.Application.Storage;
using QorTrial.Domain;

namespace QorTrial.Application.Audit.Checks;

/// <summary>
/// Verifies an audit export, with no server. Files may be UTF-8 or UTF-16, with any line ends and blank lines.
/// </summary>
public static class ExportCheck
{
    private const int LongestSeal = 64 * 1024;

    /// <summary>A member that no hash covers is a change too.</summary>
    private static readonly JsonSerializerOptions Strict = new(TrialJson.Options)
    {
        AllowDuplicateProperties = false,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
    };

    /// <summary>Refuses a file that is no seal, and a seal that its own key did not sign.</summary>
    public static Outcome<Seal> ReadSeal(Stream file)
    {
        using var reader = Decode(file);
        var text = new char[LongestSeal];
        try
        {
            var seal = JsonSerializer.Deserialize<Seal>(
                text.AsSpan(0, reader.ReadBlock(text)).Trim().TrimEnd('\x1a'),
                Strict
            ) ?? throw new JsonException("It is null.");
            return seal.Format != Seal.CurrentFormat
                    ? Refusal.Invalid("seal", $"This release cannot read seals of the format {Quote.Of(seal.Format)}.")
                : seal.IsSigned() ? seal
                : Refusal.Invalid("seal", "The seal does not match its signature: it was changed after it was issued.");
        }
        catch (JsonException failure)
        {
            return Refusal.Invalid("seal", $"This is not a seal as the server issues them. {Cause(failure)}");
        }
    }

    public static Verification Verify(Stream export, Seal? seal, CancellationToken cancellation)
    {
        var check = new ChainCheck(seal?.Study, seal is null ? [] : [seal]);
        using var reader = Decode(export);
        for (var number = 1L; reader.ReadLine() is { } line; number++)
        {
            cancellation.ThrowIfCancellationRequested();

            // Files that were joined on Windows have byte order marks inside, and may end in Ctrl+Z.
            if (line.AsSpan().Trim("\uFEFF\x1a").Trim() is { IsEmpty: false } json)
            {
                try
                {
                    check.Add(
                        JsonSerializer.Deserialize<AuditEntry>(json, Strict) ?? throw new JsonException("It is null."),
                        number
                    );
                }
                catch (Exception failure) when (failure is JsonException or InvalidOperationException)
                {
                    check.AddUnreadable(number, $"The line is not one whole event. {Cause(failure)}");
                }
            }
        }

        check.Finish();
        return check.Result();
    }

    private static string Cause(Exception failure) =>
        failure.Message.Split(" Path: ")[0].Replace("QorTrial.Application.Audit.", "", StringComparison.Ordinal);

    /// <summary>
    /// JSON starts with an ASCII character, so a zero byte gives away UTF-16 that has no byte order mark.
    /// </summary>
    private static StreamReader Decode(Stream file)
    {
        var start = new byte[2];
        var read = 0;
        if (file.CanSeek)
        {
            read = file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
            file.Seek(-read, SeekOrigin.Current);
        }

        var encoding = start[..read] switch
        {
            [> 0, 0] => Encoding.Unicode,
            [0, > 0] => Encoding.BigEndianUnicode,
            _ => Encoding.UTF8,
        };
        return new(file, encoding, detectEncodingFromByteOrderMarks: true, bufferSize: 64 * 1024, leaveOpen: true);
    }
}
