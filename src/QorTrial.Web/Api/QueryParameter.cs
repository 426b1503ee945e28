using Microsoft.OpenApi;
using QorTrial.Domain;
using QorTrial.Web.Http;

namespace QorTrial.Web.Api;

/// <summary>A parameter that a route has declared with <see cref="ApiDescription.WithQuery"/>.</summary>
internal sealed record QueryParameter(string Name, string Description, JsonSchemaType Type)
{
    /// <summary>A client that pages may send these to every route.</summary>
    private static readonly string[] Harmless = ["cursor", "limit"];

    /// <summary>A misspelt filter that was ignored would pass off the whole study's figures as one site's.</summary>
    public static ValueTask<object?> RefuseOthersAsync(
        EndpointFilterInvocationContext call,
        EndpointFilterDelegate next
    )
    {
        var http = call.HttpContext;
        var declared = http.GetEndpoint()!.Metadata.OfType<QueryParameter>().Select(parameter => parameter.Name);
        foreach (var (name, values) in http.Request.Query)
        {
            var cause =
                !declared.Concat(Harmless).Contains(name, StringComparer.OrdinalIgnoreCase)
                    ? $"Unknown parameter. This route takes {string.Join(", ", declared.DefaultIfEmpty("none"))}."
                : values.Count > 1 ? "This is given twice."
                : null;
            if (cause is not null)
            {
                return new(Problem.Of(Refusal.Invalid(name, cause)));
            }
        }

        return next(call);
    }
}
