using System.Security.Cryptography;
using System.Text;
using QorTrial.Web.Http;

namespace QorTrial.Web.Pages;

/// <summary>
/// The embedded stylesheets as one file, the scripts as another, and the icon. An address changes with its content, so
/// browsers may keep it.
/// </summary>
internal sealed class Asset
{
    public static readonly Asset Styles = new("site.css", ".css", "text/css");
    public static readonly Asset Script = new("site.js", ".js", "text/javascript");
    public static readonly Asset Icon = new("icon.svg", ".icon.svg", "image/svg+xml");

    private readonly string path;
    private readonly string type;
    private readonly byte[] content;

    private Asset(string name, string ending, string type)
    {
        var assembly = typeof(Asset).Assembly;
        var parts = assembly
            .GetManifestResourceNames()
            .Where(resource => resource.EndsWith(ending, StringComparison.Ordinal))
            .OrderBy(resource => !resource.Contains(".Kit.", StringComparison.Ordinal))
            .ThenBy(resource => resource, StringComparer.Ordinal)
            .Select(resource =>
            {
                using var reader = new StreamReader(assembly.GetManifestResourceStream(resource)!);
                return reader.ReadToEnd();
            });
        (path, this.type, content) = (
            $"/assets/{name}",
            $"{type}; charset=utf-8",
            Encoding.UTF8.GetBytes(string.Join('\n', parts))
        );
        Address = $"{path}?v={Convert.ToHexStringLower(SHA256.HashData(content))[..12]}";
    }

    public string Address { get; }

    public static void Map(WebApplication app)
    {
        foreach (var asset in new[] { Styles, Script, Icon })
        {
            app.MapGet(asset.path, (HttpResponse response) =>
                {
                    response.Headers.CacheControl = "public, max-age=31536000, immutable";
                    return Results.Bytes(asset.content, asset.type);
                })
                .AnswerEveryoneAlike()
                .ExcludeFromDescription();
        }
    }
}
