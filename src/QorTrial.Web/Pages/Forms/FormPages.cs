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
        form.MapPastPage("", async call =>
            (await FindAsync(call, Right.Read, received: true)).Select(SubmissionPage.Of)
        );
        form.MapPastPage("/explanation", async call =>
            (await FindAsync(call, Right.Read, received: true)).Select(ExplanationPage.Of)
        );
        MapEntry(form, "/entry", correcting: false);
        MapEntry(form, "/correction", correcting: true);
        form.MapChange(
            "/void",
            (call, casebook) => Find(call, casebook, received: true).Select(VoidPage.Of),
            (call, casebook) =>
            {
                call.Form.Expect(Find(call, casebook, received: false).Value?.Basis ?? "");
                return new VoidForm(call.Route("visit"), call.Route("form"), call.Form.Required("reason"));
            },
            "The form was voided. It stays in the history."
        );
    }

    /// <summary>
    /// A post is reviewed unless it says <c>step=save</c>. The review decides the same command, and stores nothing.
    /// </summary>
    private static void MapEntry(RouteGroupBuilder form, string path, bool correcting) =>
        form.MapForm(
            path,
            async call => (await FindAsync(call, Right.Enter, correcting)).Select(EntryPage.Of),
            async call =>
                await (await FindAsync(call, Right.Enter, correcting)).Then(async paper =>
                {
                    call.Form = paper.Spread(call.Form);
                    var command = paper.Read(call.Form);
                    return call.Form.Text("step") switch
                    {
                        "edit" => call.Form.Unread ?? (Outcome<PageResult>)EntryPage.Of(paper),
                        "save" => await SaveAsync(call, paper, command),
                        _ => call.Form.Unread
                            ?? paper
                                .Casebook.Handle(command)
                                .Select(progress => ReviewPage.Of(new(paper, progress.After))),
                    };
                }),
            Right.Enter
        );

    private static async Task<Outcome<PageResult>> SaveAsync(PageCall call, PaperForm paper, FormCommand command)
    {
        var id = paper.Casebook.Participant.Id;
        return (await call.ChangeAsync(id, command)).Select(receipt =>
        {
            var saved = (SubmissionReceipt)receipt;
            var scores = Trajectory
                .HeadlinesOf(paper.Instrument)
                .Select(scale => $" {scale.Label}: {Words.Number(saved.Scores.GetValueOrDefault(scale.Id))}.");
            return call.Done(
                call.ParticipantLink(id),
                $"{(paper.Correcting ? "Corrected" : "Saved")} {paper.Name}. "
                    + $"{Words.Of(saved.Status)}.{string.Concat(scores)}"
            );
        });
    }

    private static Refusal? UnknownVisit(PageCall call, Casebook casebook) =>
        casebook.Schedule.Forms.Any(form => form.Visit.Id == call.Route("visit"))
            ? null
            : Refusal.NotFound("visit", $"This participant has no visit {Quote.Of(call.Route("visit"))}.");

    private static async Task<Outcome<PaperForm>> FindAsync(PageCall call, Right right, bool received) =>
        await (await call.CasebookAsync(right)).Then(casebook => Task.FromResult(Find(call, casebook, received)));

    private static Outcome<PaperForm> Find(PageCall call, Casebook casebook, bool received) =>
        casebook.Schedule.Find(new(call.Route("visit"), call.Route("form"))) switch
        {
            null => Refusal.NotFound(
                "form",
                $"This participant has no form {Quote.Of(call.Route("form"))} at {Quote.Of(call.Route("visit"))}."
            ),
            { Submission: null } when received => Refusal.NotFound(
                "form",
                "This form has not been received, or it was voided."
            ),
            var form => new PaperForm(casebook, form, received),
        };
}
