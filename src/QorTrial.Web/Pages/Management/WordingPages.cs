using System.Text;
using QorTrial.Application.Access;
using QorTrial.Application.Tables;
using QorTrial.Application.Wording;
using QorTrial.Domain;

namespace QorTrial.Web.Pages.Management;

internal static class WordingPages
{
    public static void Map(RouteGroupBuilder study)
    {
        study.MapForm(
            "/wording",
            async call => (await call.Service<WordingQueries>().ListAsync(call.Scope)).Select(WordingPage.Of),
            LoadAsync,
            Right.Manage
        );
        study.MapPage(
            "/wording/{instrument}/{language}",
            async call =>
                (
                    await call.Service<WordingQueries>()
                        .GetAsync<IWordingVersion>(call.Scope, call.Route("instrument"), call.Route("language"), null)
                ).Select(found =>
                    found is WordingPublished questions
                        ? WordingTextPage.Of(questions)
                        : PageResult.Of<FormWordingPage>(new { Wording = found })
                ),
            Right.Manage
        );
        study.MapPage("/wording/{instrument}", call => Task.FromResult(Template(call)), Right.Manage);
    }

    /// <summary>It begins with a byte order mark, without which Excel misreads anything but ASCII.</summary>
    private static Outcome<PageResult> Template(PageCall call) =>
        call.Scope.Study.Definition(call.Route("instrument")) is { IsForm: true } form
            ? PageResult.Of(
                Results.File(
                    Encoding.UTF8.GetBytes('\uFEFF' + FormWordingFile.Template(form)),
                    "text/csv; charset=utf-8",
                    $"{form.Id}.wording.csv"
                )
            )
            : Refusal.NotFound("instrument", $"This study has no form {Quote.Of(call.Route("instrument"))}.");

    private static async Task<Outcome<PageResult>> LoadAsync(PageCall call)
    {
        var (instrument, language, file) = (
            call.Form.Required("instrument"),
            call.Form.Required("language"),
            await Upload.FileAsync(call)
        );
        var content = file.Value ?? call.Form.Fail<byte[]>("file", file.Refusal!.Faults[0].Message, []);
        var loaded = await TableOptions
            .Parse(call.Form.Text)
            .Then(options =>
                call.SendAsync(
                    new PublishWording(call.Caller, call.Scope.StudyId, instrument, language, content, options)
                )
            );
        return loaded.Select(receipt =>
            call.Done(
                call.Link($"wording/{Uri.EscapeDataString(receipt.Instrument)}/{receipt.Language}"),
                string.Join(
                    ' ',
                    [
                        receipt.Changed
                            ? $"Version {receipt.Version} is loaded."
                            : $"These words are version {receipt.Version} already.",
                        .. receipt.Notices,
                    ]
                )
            )
        );
    }
}
