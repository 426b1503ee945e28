using Microsoft.AspNetCore.Antiforgery;
using QorTrial.Application.Access;
using QorTrial.Domain;
using QorTrial.Web.Authentication;
using QorTrial.Web.Http;

namespace QorTrial.Web.Pages;

/// <summary>Answers a request for a page, or refuses it.</summary>
internal delegate Task<Outcome<PageResult>> PageStep(PageCall call);

/// <summary>
/// Marks a route whose only credential is a secret in its path. Nobody can forge a post without it, so its forms need
/// no token or cookie.
/// </summary>
internal sealed class SecretInPath;

internal static class PageRouting
{
    /// <summary>
    /// A group whose routes answer in HTML, and whose posts are checked for forgery and read into
    /// <see cref="PageCall.Form"/>.
    /// </summary>
    public static RouteGroupBuilder MapPageGroup(this IEndpointRouteBuilder app, string prefix) =>
        app.MapGroup(prefix).WithMetadata(new PageRoute()).ExcludeFromDescription().AddEndpointFilter(AdmitAsync);

    /// <param name="right">Needed in the route's study, if it has one.</param>
    public static RouteHandlerBuilder MapPage(
        this RouteGroupBuilder group,
        string pattern,
        PageStep show,
        Right right = Right.Read
    ) => group.MapGet(pattern, (PageCall call) => RunAsync(call, right, show));

    /// <summary>A post that has no page of its own, as from a button in a list.</summary>
    public static RouteHandlerBuilder MapAction(
        this RouteGroupBuilder group,
        string pattern,
        PageStep act,
        Right right = Right.Read
    ) => group.MapPost(pattern, (PageCall call) => RunAsync(call, right, act));

    /// <summary>
    /// A form's page and its post. When the input is refused, the page is shown again with the faults and what was
    /// typed.
    /// </summary>
    public static RouteGroupBuilder MapForm(
        this RouteGroupBuilder group,
        string pattern,
        PageStep show,
        PageStep submit,
        Right right = Right.Read
    )
    {
        var form = group.MapGroup(pattern);
        form.MapPage("", show, right);
        form.MapPost("", (PageCall call) => RunAsync(call, right, async _ =>
            {
                var outcome = await submit(call);
                if (outcome.Refusal is not { Kind: not (RefusalKind.NotFound or RefusalKind.Forbidden) } refusal)
                {
                    return outcome;
                }

                call.Form.Show(refusal);
                return await show(call);
            }));
        return form;
    }

    /// <summary>
    /// For a signed-in route that posts more than the framework's 1,024 values of 4 MB each: a form of 2,000 items with
    /// their boxes and reasons, or a protocol of 8 MB that a preview hands on. The whole body stays within 30 MB.
    /// </summary>
    public static RouteGroupBuilder TakesLargeForms(this RouteGroupBuilder form) =>
        form.WithFormOptions(valueCountLimit: 100_000, valueLengthLimit: 28 << 20);

    private static async Task<IResult> RunAsync(PageCall call, Right right, PageStep step)
    {
        var outcome = await call.OpenAsync(right) ?? await step(call);
        return outcome.IsRefused ? Problem.Of(outcome.Refusal) : outcome.Value;
    }

    private static async ValueTask<object?> AdmitAsync(
        EndpointFilterInvocationContext invocation,
        EndpointFilterDelegate next
    )
    {
        var (http, call) = (invocation.HttpContext, PageCall.Of(invocation.HttpContext));
        if (HttpMethods.IsPost(http.Request.Method))
        {
            try
            {
                call.Form = new(
                    http.Request.HasFormContentType
                        ? await http.Request.ReadFormAsync(call.Aborted)
                        : FormCollection.Empty
                );
            }
            catch (Exception failure)
                when (failure is InvalidDataException or (IOException and not BadHttpRequestException))
            {
                return Problem.Of(
                    StatusCodes.Status400BadRequest,
                    "malformed",
                    "form",
                    $"The form could not be read. {failure.Message}"
                );
            }

            // No browser adds a bearer token by itself, so a post that has one is not forged.
            if (
                http.User.Identity?.AuthenticationType != BearerAuthentication.Name
                && http.GetEndpoint()?.Metadata.GetMetadata<SecretInPath>() is null
                && !await call.Service<IAntiforgery>().IsRequestValidAsync(http)
            )
            {
                return Problem.Of(
                    StatusCodes.Status400BadRequest,
                    "forged",
                    "form",
                    "The form has expired, or came from another site. Nothing was saved. Open the page again."
                );
            }
        }

        // PostgreSQL cannot hold this character, and nobody types it.
        return http
            .Request.Query.Concat(call.Form.Posted)
            .SelectMany(field => field.Value)
            .Any(value => value?.Contains('\0', StringComparison.Ordinal) == true)
            ? Problem.Of(
                StatusCodes.Status400BadRequest,
                "malformed",
                "form",
                "A text cannot contain the null character."
            )
            : await next(invocation);
    }
}
