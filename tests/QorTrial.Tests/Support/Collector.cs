using System.Collections.Concurrent;
using System.Net;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;

namespace QorTrial.Tests.Support;

/// <summary>
/// Receives OTLP over HTTP on loopback, and reads as much of its protocol buffers as the tests ask about. Any other
/// path is a webhook's receiver.
/// </summary>
internal sealed class Collector : IAsyncDisposable
{
    /// <summary>Not the usual path, so that only a sender who is told of it reaches it.</summary>
    public const string Traces = "/v1/own-traces";

    private readonly ConcurrentQueue<(string Path, Dictionary<string, string> Headers, byte[] Body)> received = new();
    private readonly WebApplication app;

    /// <param name="listen">Sets up TLS or HTTP/2.</param>
    public Collector(Action<ListenOptions> listen = null)
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder
            .WebHost.UseKestrelCore()
            .UseKestrelHttpsConfiguration()
            .ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0, listen ?? (_ => { })));
        app = builder.Build();
        app.Run(async context =>
        {
            using var body = new MemoryStream();
            await context.Request.Body.CopyToAsync(body);
            var headers = context.Request.Headers.ToDictionary(
                header => header.Key,
                header => header.Value.ToString(),
                StringComparer.OrdinalIgnoreCase
            );
            received.Enqueue((context.Request.Path, headers, body.ToArray()));
        });
    }

    public IEnumerable<string> Paths => received.Select(call => call.Path).Distinct().Order(StringComparer.Ordinal);

    public string Url => app.Urls.Single();

    /// <summary>All traces, metrics and logs, a character for each byte.</summary>
    public string Text =>
        string.Concat(
            received
                .Where(call => call.Path.StartsWith("/v1/", StringComparison.Ordinal))
                .Select(call => Encoding.Latin1.GetString(call.Body))
        );

    public Task StartAsync() => app.StartAsync();

    /// <summary>That header of each call to the path; null where it is missing.</summary>
    public IEnumerable<string> HeadersAt(string path, string name) =>
        received.Where(call => call.Path == path).Select(call => call.Headers.GetValueOrDefault(name));

    public string TextAt(string path) =>
        string.Concat(received.Where(call => call.Path == path).Select(call => Encoding.Latin1.GetString(call.Body)));

    /// <summary>The spans of one trace, each with its name and attributes somewhere in the text.</summary>
    public IEnumerable<string> SpansOf(string trace) =>
        Items(Traces)
            .Where(span => Convert.ToHexStringLower(Fields(span, 1).Single()) == trace)
            .Select(span => Encoding.Latin1.GetString(span));

    /// <summary>The last value that was sent of a gauge or a counter.</summary>
    public double? ValueOf(string name) =>
        Items("/v1/metrics")
            .Where(metric => Encoding.UTF8.GetString(Fields(metric, 1).Single()) == name)
            .SelectMany(metric => Fields(metric, 5).Concat(Fields(metric, 7)))
            .SelectMany(data => Fields(data, 1))
            .Select(point =>
                (double?)(
                    Fields(point, 4).FirstOrDefault() is { } real
                        ? BitConverter.ToDouble(real)
                        : BitConverter.ToInt64(Fields(point, 6).Single())
                )
            )
            .LastOrDefault();

    public ValueTask DisposeAsync() => app.DisposeAsync();

    /// <summary>The bytes of each field with that number. A varint gives none.</summary>
    private static IEnumerable<byte[]> Fields(byte[] message, int number)
    {
        using var reader = new BinaryReader(new MemoryStream(message));
        while (reader.BaseStream.Position < message.Length)
        {
            var tag = reader.Read7BitEncodedInt();
            var varint = (tag & 7) is 0 or 2 ? reader.Read7BitEncodedInt64() : 0;
            var value = reader.ReadBytes(
                (tag & 7) switch
                {
                    1 => 8,
                    2 => (int)varint,
                    5 => 4,
                    _ => 0,
                }
            );
            if (tag >> 3 == number)
            {
                yield return value;
            }
        }
    }

    /// <summary>Spans and metrics lie alike: in a scope, in a resource.</summary>
    private IEnumerable<byte[]> Items(string path) =>
        received
            .Where(call => call.Path == path)
            .SelectMany(call => Fields(call.Body, 1))
            .SelectMany(resource => Fields(resource, 2))
            .SelectMany(scope => Fields(scope, 2));
}
