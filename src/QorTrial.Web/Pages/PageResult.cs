using System.Diagnostics.CodeAnalysis;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Http.HttpResults;
using QorTrial.Web.Http;

namespace QorTrial.Web.Pages;

/// <summary>What a page's route answers: a page, a redirect, or any other result such as a download.</summary>
public sealed class PageResult(Func<HttpContext, Task> write) : IResult
{
    private const string Policy =
        "default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self'; connect-src 'self'; "
        + "form-action 'self'; base-uri 'none'; frame-ancestors 'none'";

    public static PageResult Of(IResult result) => new(result.ExecuteAsync);

    public static PageResult Redirect(string location) => Of(new SeeOther(location));

    /// <param name="status">By default 200, or that of the refusal which the form shows.</param>
    public static PageResult Of<TPage>(object? parameters = null, int? status = null)
        where TPage : IComponent =>
        new(http =>
        {
            var refusal = PageCall.Of(http).Form.Refusal;
            http.Response.Headers.ContentSecurityPolicy = Policy;
            return new RazorComponentResult<TPage>(parameters ?? new { })
            {
                StatusCode = status ?? (refusal is null ? StatusCodes.Status200OK : Problem.StatusOf(refusal.Kind)),
                PreventStreamingRendering = true,
            }.ExecuteAsync(http);
        });

    /// <summary>
    /// For a model whose type is internal. A component's parameters must be public, so the page takes this one as a
    /// private <c>[CascadingParameter]</c>.
    /// </summary>
    internal static PageResult Cascading<TPage, TModel>(TModel model)
        where TPage : IComponent
    {
        RenderFragment page = builder =>
        {
            builder.OpenComponent<TPage>(0);
            builder.CloseComponent();
        };
        return Of<CascadingValue<TModel>>(
            new
            {
                Value = model,
                IsFixed = true,
                ChildContent = page,
            }
        );
    }

    public Task ExecuteAsync(HttpContext httpContext) => write(httpContext);
}

/// <summary>
/// A page that shows one model, so that a route can answer <c>SomePage.Of(model)</c> and have its type checked.
/// </summary>
public abstract class PageView<TSelf, TModel> : ComponentBase
    where TSelf : PageView<TSelf, TModel>
{
    [Parameter]
    public TModel Model { get; set; } = default!;

    [SuppressMessage(
        "Design",
        "CA1000",
        Justification = "It is called through the page's own class, which is not generic."
    )]
    public static PageResult Of(TModel model) => PageResult.Of<TSelf>(new { Model = model });
}
