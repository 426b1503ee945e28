using System.Text.Json.Serialization;
using Microsoft.AspNetCore.WebUtilities;
using QorTrial.Application.Imports;
using QorTrial.Application.Storage;
using QorTrial.Domain;

namespace QorTrial.Web.Http;

/// <summary>An RFC 9457 problem document. On a page's route it is shown as a page.</summary>
/// <param name="Code">Stable, for programs.</param>
/// <param name="Errors">The causes, by field.</param>
internal sealed record Problem(
    string Title,
    int Status,
    string Detail,
    string Code,
    IReadOnlyDictionary<string, string[]> Errors
) : IResult
{
    public const string ContentType = "application/problem+json";
    private const int MostFaults = 500;

    public string Type { get; } = "about:blank";

    /// <summary>For an import with faults: each by row and column, and the notices.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public ImportReport? Report { get; init; }

    private bool IsLogged { get; init; }

    public static Problem Of(int status, string code, string field, string message) =>
        Of(status, code, [new(field, message)]);

    public static Problem Of(Refusal refusal) =>
        Of(StatusOf(refusal.Kind), refusal.Code, refusal.Faults) with
        {
            IsLogged = refusal.IsLogged,
        };

    public static int StatusOf(RefusalKind kind) =>
        kind switch
        {
            RefusalKind.Malformed => StatusCodes.Status400BadRequest,
            RefusalKind.Conflict => StatusCodes.Status409Conflict,
            RefusalKind.NotFound => StatusCodes.Status404NotFound,
            RefusalKind.Forbidden => StatusCodes.Status403Forbidden,
            RefusalKind.TooLarge => StatusCodes.Status413PayloadTooLarge,
            _ => StatusCodes.Status422UnprocessableEntity,
        };

    public async Task ExecuteAsync(HttpContext httpContext)
    {
        if (Status is StatusCodes.Status401Unauthorized or StatusCodes.Status403Forbidden && !IsLogged)
        {
            await RefusedRequests.LogAsync(httpContext, Status);
        }

        if (PageRoute.IsWanted(httpContext))
        {
            await httpContext.RequestServices.GetRequiredService<ShowProblemPage>()(httpContext, this);
            return;
        }

        httpContext.Response.StatusCode = Status;
        await httpContext.Response.WriteAsJsonAsync(this, TrialJson.Options, ContentType);
    }

    private static Problem Of(int status, string code, IReadOnlyList<Fault> faults) =>
        new(
            ReasonPhrases.GetReasonPhrase(status),
            status,
            $"{faults[0].Field}: {faults[0].Message}{(faults.Count > 1 ? $" (and {faults.Count - 1} more)" : "")}",
            code,
            faults
                .Take(MostFaults)
                .GroupBy(fault => fault.Field, fault => fault.Message)
                .ToDictionary(field => field.Key, field => field.ToArray())
        );
}
