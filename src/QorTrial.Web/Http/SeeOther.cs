namespace QorTrial.Web.Http;

/// <summary>Sends the browser on to another address, which it then asks for with a GET.</summary>
internal sealed class SeeOther(string location) : IResult
{
    public Task ExecuteAsync(HttpContext httpContext)
    {
        (httpContext.Response.StatusCode, httpContext.Response.Headers.Location) = (
            StatusCodes.Status303SeeOther,
            location
        );
        return Task.CompletedTask;
    }
}
