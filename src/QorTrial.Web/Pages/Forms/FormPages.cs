using QorTrial.Application.Access;
using QorTrial.Application.Participants;
using QorTrial.Domain;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Participants.Commands;
using QorTrial.Web.Pages.Casebooks;
using QorTrial.Web.Pages.Kit;
using QorTrial.Web.Pages.Participants;

namespace QorTrial.Web.Pages.Forms;

internal static class FormPages
{
    public static void Map(RouteGroupBuilder study)
    {
        var visit = study.MapGroup(CasebookRouting.Prefix + "/visits/{visit}");
        visit.MapChange(
            "/missed",
            (call, casebook) => UnknownVisit(call, casebook) ?? (Outcome<PageResult>)MissedPage.Of(casebook),
            (call, _) =>
                new MarkMissed(call.Route("visit"), call.Form.Required("reason"), call.Form.All("instruments")),
            "The visit was marked missed."
        );
        visit.MapChange(
            "/missed/reversal",
            (call, casebook) => UnknownVisit(call, casebook) ?? (Outcome<PageResult>)MissedReversalPage.Of(casebook),
            (call, _) => new ReverseMissedMark(call.Route("visit"), call.Form.Required("reason")),
            "The mark was taken back."
        );

        var form = visit.MapGroup("/forms/{form}");
        MapNew(form);
        MapReceived(form);
        form.MapPastPage("/explanation", async call =>
            (await FormAddress.FindAsync(call, Right.Read, received: true)).Select(paper =>
                paper.Instrument.IsForm
                    ? PageResult.Redirect(call.FormLink(paper.Casebook.Participant.Id, paper.Form.Id))
                    : ExplanationPage.Of(paper)
            )
        );

        var log = study.MapGroup(CasebookRouting.Prefix + "/logs/{form}");
        log.MapPastPage("", ShowLogAsync);
        MapNew(log);
        MapReceived(log.MapGroup("/{number}"));
    }

    private static void MapNew(RouteGroupBuilder form)
    {
        MapEntry(form, "/entry", correcting: false);
        form.MapAction("/entry/discard", UnfinishedSteps.DiscardAsync, Right.Enter);
    }

    private static void MapReceived(RouteGroupBuilder form)
    {
        form.MapPastPage("", async call =>
            (await FormAddress.FindAsync(call, Right.Read, received: true)).Select(SubmissionPage.Of)
        );
        MapEntry(form, "/correction", correcting: true);
        form.MapForm(
            "/void",
            async call => (await FormAddress.FindAsync(call, Right.Enter, received: true)).Select(VoidPage.Of),
            async call =>
                await (await FormAddress.FindAsync(call, Right.Enter, received: false)).Then(async paper =>
                {
                    call.Form.Expect(paper.Basis);
                    var id = paper.Form.Id;
                    var voiding = new VoidForm(id.Visit, id.Instrument, call.Form.Required("reason"))
                    {
                        Occurrence = id.OccurrenceOrNull,
                    };
                    return (await call.ChangeAsync(paper.Casebook.Participant.Id, voiding)).Select(_ =>
                        call.Done(
                            paper.HomeLink(call),
                            $"The {(paper.IsLogRow ? "row" : "form")} was voided. It stays in the history."
                        )
                    );
                }),
            Right.Enter
        );
    }

    private static void MapEntry(RouteGroupBuilder form, string path, bool correcting) =>
        form.MapForm(
                path,
                async call => (await FormAddress.FindAsync(call, Right.Enter, correcting)).Select(EntryOf),
                async call =>
                    await (await FormAddress.FindAsync(call, Right.Enter, correcting)).Then(paper =>
                        paper.Instrument.IsForm ? PostFormAsync(call, paper) : PostQuestionnaireAsync(call, paper)
                    ),
                Right.Enter
            )
            .TakesLargeForms();

    private static PageResult EntryOf(PaperForm paper) =>
        paper.Instrument.IsForm ? FormEntryPage.Of(paper) : EntryPage.Of(paper);

    /// <summary>
    /// A post is reviewed unless it says <c>step=save</c>. The review decides the same command, and stores nothing.
    /// </summary>
    private static async Task<Outcome<PageResult>> PostQuestionnaireAsync(PageCall call, PaperForm paper)
    {
        call.Form = paper.Spread(call.Form);
        var command = paper.Read(call.Form);
        return call.Form.Text("step") switch
        {
            "edit" => call.Form.Unread ?? (Outcome<PageResult>)EntryPage.Of(paper),
            "save" => await SaveAsync(call, paper, command),
            _ => ReviewOf(call, paper, command).Select(ReviewPage.Of),
        };
    }

    /// <summary>
    /// As for a questionnaire. Answers that a colleague has added since the review are reviewed again.
    /// </summary>
    private static async Task<Outcome<PageResult>> PostFormAsync(PageCall call, PaperForm paper)
    {
        var form = new FormSheet(paper, call.Form);
        switch (call.Form.Text("step"))
        {
            case "edit":
                call.Form.Expect(paper.Basis);
                return call.Form.Unread ?? (Outcome<PageResult>)FormEntryPage.Of(paper);
            case "unfinished" when !paper.Correcting:
                return await UnfinishedSteps.SaveAsync(call, paper, form.Sheet);
            case "save" when paper.Correcting || !form.Sheet.Inputs.Any(line => line.IsColleagues):
                return await SaveAsync(call, paper, form.Read());
            default:
                return ReviewOf(call, paper, form.Read()).Select(FormReviewPage.Of);
        }
    }

    private static Outcome<Review> ReviewOf(PageCall call, PaperForm paper, FormCommand command) =>
        call.Form.Unread ?? paper.Casebook.Handle(command).Select(progress => new Review(paper, progress.After));

    private static async Task<Outcome<PageResult>> SaveAsync(PageCall call, PaperForm paper, FormCommand command) =>
        await (await call.ChangeAsync(paper.Casebook.Participant.Id, command)).Then<PageResult>(async receipt =>
        {
            var done = $"{(paper.Correcting ? "Corrected" : "Saved")} {paper.Name}.";
            if (paper.IsLogRow)
            {
                await UnfinishedSteps.DeleteSubmittedRowAsync(call, paper);
                return call.Done(paper.HomeLink(call), done);
            }
            var saved = (SubmissionReceipt)receipt;
            var scores = Trajectory
                .HeadlinesOf(paper.Instrument)
                .Select(scale => $" {scale.Label}: {Words.Number(saved.Scores.GetValueOrDefault(scale.Id))}.");
            return call.Done(paper.HomeLink(call), $"{done} {Words.Of(saved.Status)}.{string.Concat(scores)}");
        });

    private static async Task<Outcome<PageResult>> ShowLogAsync(PageCall call) =>
        call.Paging().Refusal
        ?? await (await call.CasebookAsync()).Then<PageResult>(async casebook =>
            LogTable.Find(casebook, call.Route("form")) is null
                ? FormCommand.NoSuchLog(casebook.Protocol, call.Route("form"))
                : LogPage.Of(await call.WithUnfinishedAsync(new(casebook, new([], null))))
        );

    private static Refusal? UnknownVisit(PageCall call, Casebook casebook) =>
        casebook.Schedule.Forms.Any(form => form.Visit.Id == call.Route("visit"))
            ? null
            : Refusal.NotFound("visit", $"This participant has no visit {Quote.Of(call.Route("visit"))}.");
}
