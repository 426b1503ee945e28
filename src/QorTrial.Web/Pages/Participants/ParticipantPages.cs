using QorTrial.Application.Access;
using QorTrial.Application.Audit;
using QorTrial.Application.Participants;
using QorTrial.Application.Views;
using QorTrial.Domain;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Participants.Commands;
using QorTrial.Domain.Schedules;
using QorTrial.Web.Pages.Casebooks;

namespace QorTrial.Web.Pages.Participants;

internal static class ParticipantPages
{
    public static void Map(RouteGroupBuilder study)
    {
        study.MapPastPage("/participants", ListAsync);
        Screening.Map(study);

        var one = study.MapGroup(CasebookRouting.Prefix);
        one.MapPastPage("", async call =>
            await (await call.RecordAsync(await call.CasebookWithArmAsync())).Then<PageResult>(async record =>
                ParticipantPage.Of(await call.WithUnfinishedAsync(record))
            )
        );
        one.MapPastPage("/history", async call =>
            (await call.Paging().Then(paging => HistoryAsync(call, paging))).Select(HistoryPage.Of)
        );
        MapEntry(one);
        MapWithdrawal(one);
        MapIdentity(one);
    }

    private static void MapIdentity(RouteGroupBuilder one)
    {
        one.MapChange(
            "/consent",
            (_, casebook) => ConsentPage.Of(casebook),
            (call, _) => new GiveConsent(call.Form.Date("consentedOn")),
            "The consent was recorded."
        );
        one.MapChange(
            "/move",
            (_, casebook) => MovePage.Of(casebook),
            (call, _) => new Move(call.Form.Required("site"), call.Form.Date("date"), call.Form.Required("reason")),
            "The move was recorded."
        );

        one.MapChange(
            "/erasure",
            (_, casebook) => ErasurePage.Of(casebook),
            (call, _) => new EraseIdentifiers(call.Form.Required("reason")),
            "The identifying values were erased."
        );

        // The participant's address changes with the id.
        one.MapForm(
            "/id",
            async call => (await call.CasebookAsync(Right.Enter)).Select(IdPage.Of),
            async call =>
                await (await call.CasebookAsync(Right.Enter)).Then(async casebook =>
                {
                    var correction = new CorrectId(call.Form.Required("id"), call.Form.Required("reason"));
                    return (await call.ChangeAsync(casebook.Participant.Id, correction)).Select(_ =>
                        call.Done(call.ParticipantLink(correction.Id), "The id was corrected.")
                    );
                }),
            Right.Enter
        );
    }

    private static void MapEntry(RouteGroupBuilder one)
    {
        one.MapChange(
            "/enrollment",
            (_, casebook) => EnrollmentPage.Of(casebook),
            (call, _) => new Enroll(call.Form.Date("consentedOn"), call.Form.Date("enrolledOn")),
            "The participant is enrolled."
        );
        one.MapChange(
            "/dates",
            (_, casebook) => EntryDatesPage.Of(casebook),
            (call, _) =>
                new CorrectEntryDates(
                    call.Form.Required("reason"),
                    Edited(call.Form, "screenedOn"),
                    Edited(call.Form, "consentedOn"),
                    Edited(call.Form, "enrolledOn")
                ),
            "The dates were corrected."
        );
        one.MapChange(
                "/fields",
                (_, casebook) => FieldsPage.Of(casebook),
                (call, casebook) =>
                {
                    var given = FieldsPage.SheetOf(casebook, call.Form).Read();
                    return new RecordFields(given.Values, call.Form.Text("reason")) { Missing = given.Missing };
                },
                "The details were saved."
            )
            .TakesLargeForms();
        one.MapChange(
            "/milestones/{name}",
            (call, casebook) =>
                casebook.Protocol.Milestones.Contains(call.Route("name"))
                    ? MilestonePage.Of(casebook)
                    : Refusal.NotFound("milestone", $"The protocol has no milestone {Quote.Of(call.Route("name"))}."),
            (call, _) =>
                new SetMilestone(
                    call.Route("name"),
                    call.Form.Date("date"),
                    call.Form.Required("planned") == "true",
                    call.Form.Text("reason")
                ),
            "The date was saved, and the schedule follows it."
        );
    }

    private static void MapWithdrawal(RouteGroupBuilder one)
    {
        one.MapChange(
            "/withdrawal",
            (_, casebook) => WithdrawalPage.Of(casebook),
            (call, _) => new Withdraw(call.Form.Date("date"), call.Form.Required("reason"), call.Form.Text("note")),
            "The withdrawal was recorded."
        );
        one.MapChange(
            "/reinstatement",
            (_, casebook) => ReinstatementPage.Of(casebook),
            (call, _) => new Reinstate(call.Form.Date("date"), call.Form.Required("reason")),
            "The participant is reinstated."
        );
        one.MapChange(
            "/withdrawal/reversal",
            (_, casebook) => WithdrawalReversalPage.Of(casebook),
            (call, casebook) =>
            {
                call.Form.Expect($"{casebook.Participant.Withdrawals.Count}");
                return new ReverseWithdrawal(call.Form.Required("reason"));
            },
            "The withdrawal was taken back."
        );
    }

    private static NodaTime.LocalDate? Edited(FormInput form, string name) =>
        form.IsEdited(name) ? form.Date(name) : null;

    private static async Task<Outcome<ParticipantRecord>> HistoryAsync(PageCall call, Paging paging) =>
        await (await call.CasebookAsync()).Then(async casebook =>
            (
                await call.Service<AuditTrail>().OfParticipantAsync(call.Scope, call.Route("id"), paging, call.Aborted)
            ).Select(history => new ParticipantRecord(casebook, history))
        );

    /// <summary>A whole id that matches nobody else leads straight to its participant.</summary>
    private static async Task<Outcome<PageResult>> ListAsync(PageCall call) =>
        call.Query("status", out ParticipantStatus? status)
        ?? (
            await CohortQuery
                .Read(call)
                .Then(cohort =>
                    call.ListAsync(
                        (selection, paging) =>
                            call.Service<ParticipantQueries>()
                                .SearchAsync(selection, call.Query("q"), status, cohort, paging, call.Aborted)
                    )
                )
        ).Select(page =>
            page.Items is [var only]
            && call.Query("cursor") is null
            && ParticipantId.Normalize(only.Id) == ParticipantId.Normalize(call.Query("q") ?? "")
                ? PageResult.Redirect(call.ParticipantLink(only.Id))
                : ParticipantsPage.Of(page)
        );
}
