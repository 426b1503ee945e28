using System.Text;
using Microsoft.AspNetCore.Mvc;
using QorTrial.Application.Access;
using QorTrial.Application.Imports;
using QorTrial.Application.Imports.Jobs;
using QorTrial.Application.Storage;
using QorTrial.Application.Tables;
using QorTrial.Domain;
using QorTrial.Web.Api.Routes;

namespace QorTrial.Web.Pages.Imports;

internal static class ImportPages
{
    public static void Map(RouteGroupBuilder study)
    {
        study
            .MapForm(
                "/imports",
                _ => Task.FromResult<Outcome<PageResult>>(PageResult.Of<UploadPage>()),
                UploadAsync,
                Right.Manage
            )
            .WithMetadata(new RequestSizeLimitAttribute(ImportRoutes.MostBodyBytes))
            .WithFormOptions(multipartBodyLengthLimit: ImportRoutes.MostBodyBytes);
        study.MapForm("/imports/{import}", ShowAsync, AnswerAsync, Right.Manage);
        study.MapPage(
            "/imports/{import}/faults.csv",
            async call => (await FindAsync(call)).Select(FaultsOf),
            Right.Manage
        );
    }

    private static Task<Outcome<ImportJob>> FindAsync(PageCall call) =>
        call.Service<ImportJobs>().FindAsync(call.Scope, call.Route("import"), call.Aborted);

    private static PageResult GoTo(PageCall call, ImportJob job) => PageResult.Redirect(call.Link($"imports/{job.Id}"));

    private static async Task<Outcome<PageResult>> UploadAsync(PageCall call)
    {
        var form = call.Form;
        var kind = Enum.GetValues<ImportKind>()
            .Cast<ImportKind?>()
            .FirstOrDefault(known => known!.Value.Name() == form.Text("kind"))
            ?? form.Fail("kind", "Choose what the file holds.", ImportKind.Participants);
        var upload = form.Posted.Files["file"] ?? form.Fail<IFormFile?>("file", "Choose a file.", null);
        var settings = form.Unread ?? ImportSettings.Parse(kind, name => name switch
                {
                    "name" => upload!.FileName.Split('/', '\\')[^1],
                    "map" => form.Posted[name].FirstOrDefault(),
                    _ => form.Text(name),
                });
        if (settings.IsRefused)
        {
            return settings.Refusal;
        }

        await using var content = upload!.OpenReadStream();
        var file = await ImportFile.ReceiveAsync(content, upload.Length, call.Aborted);
        return (
            await file.Then(received => call.Service<ImportRunner>().BeginAsync(call.Scope, settings.Value, received))
        ).Select(job => GoTo(call, job));
    }

    private static async Task<Outcome<PageResult>> ShowAsync(PageCall call) =>
        (await FindAsync(call)).Select(job =>
        {
            if (job.State is ImportState.Checking or ImportState.Storing)
            {
                call.Http.Response.Headers["Refresh"] = "2";
            }

            return ImportPage.Of(job);
        });

    private static async Task<Outcome<PageResult>> AnswerAsync(PageCall call) =>
        (
            await call.Service<ImportJobs>()
                .AnswerAsync(call.Scope, call.Route("import"), call.Form.Flag("confirmed"), call.Aborted)
        ).Select(job => GoTo(call, job));

    private static PageResult FaultsOf(ImportJob job)
    {
        using var text = new StringWriter();
        var csv = new CsvWriter(text);
        csv.Row("row", "column", "cause");
        foreach (var fault in job.Report?.Faults ?? [])
        {
            csv.Number(fault.Row);
            csv.Row(fault.Column, fault.Cause);
        }

        // The mark makes Excel read it as UTF-8.
        return PageResult.Of(
            Results.File(Encoding.UTF8.GetBytes($"\uFEFF{text}"), "text/csv; charset=utf-8", "faults.csv")
        );
    }
}
