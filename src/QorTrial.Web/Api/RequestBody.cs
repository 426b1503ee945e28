using System.Buffers;
using System.Text.Json;
using System.Text.Unicode;
using QorTrial.Application.Storage;
using QorTrial.Domain;

namespace QorTrial.Web.Api;

/// <summary>
/// Reads a request's body within the limits, and turns JSON into a typed request or a list of all its faults.
/// </summary>
internal static class RequestBody
{
    public const int MaxBytes = 1024 * 1024;
    public const int MaxDepth = 16;

    public static async Task<Outcome<byte[]>> ReadAsync(HttpRequest request)
    {
        var most = request.HttpContext.GetEndpoint()?.Metadata.GetMetadata<Limit>()?.Bytes ?? MaxBytes;
        Refusal TooLarge() => Refusal.TooLarge("body", $"A body has at most {most} bytes.");

        if (request.ContentLength > most)
        {
            return TooLarge();
        }

        while (true)
        {
            var read = await request.BodyReader.ReadAsync(request.HttpContext.RequestAborted);
            var body =
                read.Buffer.Length > most ? TooLarge()
                : read.IsCompleted ? read.Buffer.ToArray()
                : (Outcome<byte[]>?)null;
            request.BodyReader.AdvanceTo(body is null ? read.Buffer.Start : read.Buffer.End, read.Buffer.End);
            if (body is not null)
            {
                return body;
            }
        }
    }

    public static Outcome<T> Parse<T>(ReadOnlyMemory<byte> body)
        where T : class
    {
        body = body.Span.StartsWith("\uFEFF"u8) ? body[3..] : body;
        if (body.IsEmpty || !Utf8.IsValid(body.Span))
        {
            return Malformed(body.IsEmpty ? "The body is empty. Send a JSON object." : "The body is not UTF-8 text.");
        }

        try
        {
            using var json = JsonDocument.Parse(body, new() { MaxDepth = MaxDepth });
            return JsonShape.FaultsOf<T>(json.RootElement) is { Count: > 0 } faults
                ? Refusal.Invalid(faults)
                : json.Deserialize<T>(TrialJson.Options)!;
        }
        catch (JsonException failure)
        {
            var cause = failure.Message.Split(" LineNumber:")[0];
            return Malformed(
                $"The body is not valid JSON at line {failure.LineNumber + 1}, "
                    + $"column {failure.BytePositionInLine + 1}: {cause}"
            );
        }
    }

    /// <summary>Marks a route that takes a larger body than others, as one must that takes a protocol.</summary>
    public sealed record Limit(int Bytes);

    private static Refusal Malformed(string cause) => new(RefusalKind.Malformed, "malformed", [new("body", cause)]);
}
