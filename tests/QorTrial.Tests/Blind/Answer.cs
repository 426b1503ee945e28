using System.IO.Compression;
using System.Text;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Blind;

/// <summary>Something that a server gave out, as text in which only what is random has been masked.</summary>
/// <param name="What">The request, or whatever else names it to a reader.</param>
internal sealed record Answer(string What, string Text)
{
    public static Answer Of(string what, string text) => new(what, Masks.Apply(text));

    /// <summary>The status, every header and the body. An archive or a workbook is unpacked.</summary>
    public static Answer Of(string what, Reply reply)
    {
        // The body is compared in full, so its length adds nothing, and an archive's depends on how its hashes pack.
        var headers = reply
            .Response.Headers.Concat(reply.Response.Content.Headers)
            .Where(header => header.Key != "Content-Length")
            .Select(header => $"{header.Key}: {string.Join(", ", header.Value)}\n");
        return Of(what, $"{reply.Status}\n{string.Concat(headers)}\n{Unpacked(reply.Bytes)}");
    }

    /// <summary>Where each pair of answers first differs.</summary>
    public static List<(string What, string Excerpts)> Differences(List<Answer> one, List<Answer> other) =>
        [
            .. one.Zip(other)
                .Where(pair => pair.First.Text != pair.Second.Text)
                .Select(pair =>
                {
                    var from = Math.Max(0, pair.First.Text.AsSpan().CommonPrefixLength(pair.Second.Text) - 80);
                    string Excerpt(Answer answer) =>
                        answer.Text[from..Math.Min(from + 200, answer.Text.Length)].ReplaceLineEndings(" ");
                    return (pair.First.What, $"  one:   {Excerpt(pair.First)}\n  other: {Excerpt(pair.Second)}");
                }),
            .. one.Count == other.Count ? [] : new[] { ("the number of answers", $"  {one.Count} and {other.Count}") },
        ];

    private static string Unpacked(byte[] bytes)
    {
        if (bytes is not [(byte)'P', (byte)'K', 3, 4, ..])
        {
            return Encoding.UTF8.GetString(bytes);
        }

        using var archive = new ZipArchive(new MemoryStream(bytes));
        return string.Concat(
            archive.Entries.Select(entry =>
            {
                using var content = new MemoryStream();
                using var packed = entry.Open();
                packed.CopyTo(content);
                return $"== {entry.FullName}\n{Unpacked(content.ToArray())}\n";
            })
        );
    }
}
