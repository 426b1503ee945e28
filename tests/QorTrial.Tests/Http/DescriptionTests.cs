using System.Text.RegularExpressions;
using Microsoft.OpenApi;
using QorTrial.Tests.Access;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Http;

[Collection<SharedServer>]
public sealed partial class DescriptionTests(TrialServer server)
{
    [Fact]
    public async Task The_OpenAPI_document_is_valid_and_describes_every_route_of_the_API()
    {
        var json = await server.As(null).Get("/openapi/v1.json").Ok();

        Assert.Empty(OpenApiDocument.Parse(json.ToJsonString(), "json").Diagnostic.Errors);
        Assert.All(RouteTable.Rows.Where(row => row.Pattern.StartsWith("/api/", StringComparison.Ordinal)), row =>
        {
            var operation = json["paths"][row.Pattern][row.Method.ToLowerInvariant()];
            Assert.NotNull(operation["summary"]);
            Assert.Equal(row.Body is null, operation["requestBody"] is null);
        });
        Assert.All(json["components"]["schemas"].AsObject(), schema =>
            Assert.NotEqual("{}", schema.Value.ToJsonString())
        );
        var schemas = json["components"]["schemas"];
        Assert.Equal("string", (string)schemas["Instant"]["type"]);
        Assert.NotNull(schemas["ParticipantView"]["properties"]["fields"]["additionalProperties"]);
        Assert.DoesNotContain("site", schemas["CompletionFigures"]["required"].AsArray().GetValues<string>());
    }

    [Fact]
    public async Task The_page_loads_only_from_this_server()
    {
        var page = await server.As(null).Get("/docs/index.html");
        var sources = Source()
            .Matches(page.Text)
            .Select(match => new Uri(new Uri("http://localhost/docs/"), match.Groups[1].Value))
            .ToList();

        Assert.StartsWith(
            "default-src 'self';",
            page.Response.Headers.GetValues("Content-Security-Policy").Single(),
            StringComparison.Ordinal
        );
        Assert.NotEmpty(sources);
        await Assert.AllAsync(sources, async source =>
            Assert.Equal(("localhost", 200), (source.Host, (await server.As(null).Get(source.AbsolutePath)).Status))
        );
    }

    [GeneratedRegex("(?:src|href)=\"([^\"]+)\"")]
    private static partial Regex Source();
}
