using System.Globalization;
using Microsoft.Net.Http.Headers;
using QorTrial.Application.Exports;

namespace QorTrial.Web.Api;

/// <summary>
/// Streams an export as a file. A failure after the first byte is thrown on, and the server then breaks the connection
/// off.
/// </summary>
internal sealed class Download(Export export) : IResult
{
    public async Task ExecuteAsync(HttpContext httpContext)
    {
        var response = httpContext.Response;
        response.ContentType = export.ContentType;
        response.Headers.ContentDisposition = new ContentDispositionHeaderValue("attachment")
        {
            FileName = export.FileName,
        }.ToString();
        response.Headers[Export.SequenceHeader] = export.Sequence?.ToString(CultureInfo.InvariantCulture);
        try
        {
            await export.WriteAsync(response.Body);
        }
        catch (Exception) when (!response.HasStarted)
        {
            // The problem that follows must not be saved under the file's name.
            response.Headers.ContentDisposition = default;
            throw;
        }
    }
}
