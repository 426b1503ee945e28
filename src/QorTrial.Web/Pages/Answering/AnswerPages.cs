using System.Globalization;
using NodaTime;
using NodaTime.Text;
using QorTrial.Application.Links;
using QorTrial.Domain;
using QorTrial.Web.Authentication;

namespace QorTrial.Web.Pages.Answering;

/// <summary>What a participant's link opens. Every step is at the link's own address.</summary>
internal static class AnswerPages
{
    public static void Map(RouteGroupBuilder pages) =>
        pages
            .MapForm(ParticipantLink.Path + "{secret}", ShowAsync, PostAsync)
            .AllowAnonymous()
            .WithMetadata(new SecretInPath())
            .RequireRateLimiting(RateLimits.ParticipantLinks);

    /// <summary>
    /// A failure as a participant sees it; null outside their links. An address that was cut short or added to is a
    /// link that does not work.
    /// </summary>
    public static PageResult? FailureOf(HttpContext http, int status) =>
        !http.Request.Path.StartsWithSegments(ParticipantLink.Path.TrimEnd('/')) ? null
        : status is StatusCodes.Status401Unauthorized or StatusCodes.Status404NotFound
            ? PageResult.Of<RestPage>(status: StatusCodes.Status404NotFound)
        : PageResult.Of<TroublePage>(new { Sitting = http.Features.Get<Sitting>() }, status);

    private static async Task<Outcome<PageResult>> ShowAsync(PageCall call)
    {
        var sitting = await OpenAsync(call);
        if (sitting is not { Forms: [var first, ..] })
        {
            var status =
                sitting is null ? StatusCodes.Status404NotFound
                : sitting.State is LinkState.Waiting or LinkState.Finished ? StatusCodes.Status200OK
                : StatusCodes.Status410Gone;
            return PageResult.Of<RestPage>(new { Sitting = sitting }, status);
        }

        // The browser's Back button can ask for a page of a form that has been sent.
        var asked = sitting.Find(call.Query("form"));
        var step = Step.Of(
            sitting,
            asked ?? first,
            asked is null ? null : Whole(call.Query("page")),
            call.Query("blanks") is not null
        );
        return step.IsReview ? SendPage.Of(step) : QuestionsPage.Of(step);
    }

    private static async Task<Outcome<PageResult>> PostAsync(PageCall call)
    {
        var (sitting, go) = (await OpenAsync(call), call.Form.Text("go"));
        if (sitting?.Find(call.Query("form")) is not { } form)
        {
            return Onward(call, go == "send" ? "?sent=1" : "");
        }

        var step = Step.Of(sitting, form, Whole(call.Query("page")), call.Query("blanks") is not null);
        var cleared = step.Questions.FirstOrDefault(question => question.Field == call.Form.Text("clear"));
        var shownAt = InstantPattern.ExtendedIso.Parse(call.Form.Text("shownAt") ?? "") is { Success: true } parsed
            ? parsed.Value
            : (Instant?)null;
        await call.Service<Sittings>()
            .SaveAsync(sitting, form.Id, PostedAnswers.Read(call.Form, step, cleared), shownAt);

        return call.Form.Unread
            ?? go switch
            {
                "save" => PageResult.Of(Results.NoContent()),
                "send" => (await call.SendAsync(SubmitDraft.Of(sitting, form))).Select(_ =>
                    Onward(call, step.Other() is { } next ? Step.Address(next) + "&sent=1" : "")
                ),
                _ => (Outcome<PageResult>)
                    Onward(call, cleared is null ? step.Move(go == "back") : step.AddressOf(cleared)),
            };
    }

    private static async Task<Sitting?> OpenAsync(PageCall call)
    {
        call.Http.Response.Headers["X-Robots-Tag"] = "noindex";
        var sitting = await call.Service<Sittings>().OpenAsync(call.Route("secret"), call.Aborted);
        call.Http.Features.Set(sitting);
        return sitting;
    }

    private static PageResult Onward(PageCall call, string query) =>
        PageResult.Redirect(call.Http.Request.Path.ToUriComponent() + query);

    private static int? Whole(string? text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : null;
}
