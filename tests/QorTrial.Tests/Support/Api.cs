using System.Net.Http.Headers;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace QorTrial.Tests.Support;

/// <summary>A caller of the API. A body that is text or bytes is sent as it is; anything else as JSON.</summary>
public class Api(Func<HttpClient> client, string token, string root = "")
{
    public string Token => token;

    public Task<Reply> Get(string path) => Send(HttpMethod.Get, path, null);

    public Task<Reply> Post(string path, object body, params (string Name, string Value)[] headers) =>
        Send(HttpMethod.Post, path, body, headers);

    public Task<Reply> Put(string path, object body, params (string Name, string Value)[] headers) =>
        Send(HttpMethod.Put, path, body, headers);

    /// <summary>Every item of a list, through all its pages.</summary>
    public async Task<List<JsonNode>> Items(string path)
    {
        var items = new List<JsonNode>();
        for (var cursor = ""; cursor is not null; )
        {
            var page = await Get($"{path}{(path.Contains('?', StringComparison.Ordinal) ? '&' : '?')}cursor={cursor}")
                .Ok();
            items.AddRange(page["items"].AsArray());
            cursor = (string)page["next"];
        }

        return items;
    }

    /// <summary>A path that does not start with a slash is relative to the root.</summary>
    public async Task<Reply> Send(
        HttpMethod method,
        string path,
        object body,
        params (string Name, string Value)[] headers
    )
    {
        using var request = new HttpRequestMessage(method, path.StartsWith('/') ? path : $"{root}/{path}");
        request.Headers.Authorization = token is null ? null : new("Bearer", token);
        if (body is not null)
        {
            request.Content = new ByteArrayContent(
                body as byte[] ?? Encoding.UTF8.GetBytes(body as string ?? JsonSerializer.Serialize(body))
            );
            request.Content.Headers.ContentType = MediaTypeHeaderValue.Parse(
                headers.FirstOrDefault(header => header.Name == "Content-Type").Value ?? "application/json"
            );
        }

        foreach (var (name, value) in headers.Where(header => header.Name != "Content-Type"))
        {
            request.Headers.TryAddWithoutValidation(name, value);
        }

        using var http = client();
        var response = await http.SendAsync(request);
        return new(response, await response.Content.ReadAsByteArrayAsync());
    }
}

public sealed record Reply(HttpResponseMessage Response, byte[] Bytes)
{
    public int Status => (int)Response.StatusCode;

    public string Text => Encoding.UTF8.GetString(Bytes);

    public JsonNode Json => JsonNode.Parse(Bytes);
}

public static class ReplyAssertions
{
    /// <summary>Asserts success, and gives the JSON.</summary>
    public static async Task<JsonNode> Ok(this Task<Reply> sent)
    {
        var reply = await sent;
        Assert.True(
            reply.Status is >= 200 and < 300,
            $"{reply.Response.RequestMessage} answered {reply.Status}: {reply.Text}"
        );
        return reply.Json;
    }

    /// <summary>
    /// Asserts a problem document with that status which names the field, and gives the field's causes.
    /// </summary>
    public static async Task<string> Refused(this Task<Reply> sent, int status, string field, string code = null)
    {
        var reply = await sent;
        Assert.True(reply.Status == status, $"Expected {status}, got {reply.Status}: {reply.Text}");
        Assert.Equal("application/problem+json", reply.Response.Content.Headers.ContentType?.MediaType);
        Assert.True(
            reply.Json["errors"][field] is not null && (code is null || code == (string)reply.Json["code"]),
            $"Expected {code} on {field}: {reply.Text}"
        );
        return string.Join(" ", reply.Json["errors"][field].AsArray());
    }
}
