using Microsoft.OpenApi;
using QorTrial.Application.Exports;

namespace QorTrial.Web.Api.Routes;

internal static class ExportRoutes
{
    public static void Map(RouteGroupBuilder study) =>
        study
            .MapGet("/exports/{file}", (ApiCall call, Exporter exporter) =>
                call.SelectAsync(async selection =>
                    (
                        await exporter.OpenAsync(
                            selection,
                            call.Route("file"),
                            call.Query(Export.ExcelField),
                            call.Aborted
                        )
                    ).Select(export => new Download(export))
                )
            )
            .AsOf()
            .BySite()
            .WithQuery("instrument", "Only this instrument, in a file of forms alone.")
            .WithQuery(
                Export.ExcelField,
                "With true, a CSV file starts with a byte order mark, so that Excel shows every script.",
                JsonSchemaType.Boolean
            )
            .Produces<Stream>(StatusCodes.Status200OK, "application/octet-stream")
            .WithSummary("The study's data as a file")
            .WithDescription(
                string.Join("\n", ExportFormat.All.Select(format => $"- `{format.Name}`: {format.Description}"))
            );
}
