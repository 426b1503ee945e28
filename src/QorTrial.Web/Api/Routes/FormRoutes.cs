using System.Globalization;
using QorTrial.Application.Participants;
using QorTrial.Domain.Forms;
using QorTrial.Domain.Participants.Commands;
using QorTrial.Domain.Protocols;
using QorTrial.Domain.Schedules;

namespace QorTrial.Web.Api.Routes;

/// <summary>A participant's questionnaires, forms and logs.</summary>
internal static class FormRoutes
{
    public static void Map(RouteGroupBuilder participant)
    {
        participant.MapBody<NewForm, SubmissionReceipt>(
            "/submissions",
            "Submit a completed form",
            (_, body) =>
                Submit.Of(
                    new(body.Visit, body.Instrument),
                    body.CompletedAt,
                    GivenValues.Of(body.Answers, body.Missing)
                ) with
                {
                    Occurrence = body.Occurrence,
                    RepeatReason = body.RepeatReason,
                    SecondsToComplete = body.SecondsToComplete,
                },
            201
        );
        participant.MapBody<FormCorrection, SubmissionReceipt>(
            "/corrections",
            "Correct a submission, and score it again",
            (_, body) =>
                Correct.Of(
                    new(body.Visit, body.Instrument),
                    body.Reason,
                    GivenValues.Of(body.Answers, body.Missing),
                    body.CompletedAt
                ) with
                {
                    Occurrence = body.Occurrence,
                }
        );
        participant.MapCommand<VoidForm, ParticipantView>("/voids", "Void a submission that was entered in error");
        participant.MapCommand<EraseIdentifiers, ParticipantView>(
            "/identifiers/erasure",
            "Erase the participant's identifying values for good"
        );

        var log = participant.MapGroup("/logs/{form}");
        log.MapGet("", (ApiCall call, ParticipantQueries queries) =>
                call.ReadAsync(scope =>
                    call.Paging()
                        .Then(paging =>
                            queries.LogAsync(scope, call.Route("id"), call.Route("form"), paging, call.Aborted)
                        )
                )
            )
            .AsOf()
            .Paged<LogRow>()
            .WithSummary("The rows of a log, without the voided ones");
        log.MapBody<NewRow, LogRow>(
            "",
            "Add a row to a log",
            (call, body) => new AddLogRow(call.Route("form"), GivenValues.Of(body.Answers, body.Missing)),
            201
        );
        log.MapBody<RowCorrection, LogRow>("/{number}/corrections", "Correct a row of a log", (call, body) =>
            Correct.Of(
                FormId.Of(null, call.Route("form"), NumberOf(call)),
                body.Reason,
                GivenValues.Of(body.Answers, body.Missing)
            )
        );
        log.MapBody<RowVoid, ParticipantView>("/{number}/voids", "Void a row that was entered in error", (call, body) =>
            new VoidForm("", call.Route("form"), body.Reason) { Occurrence = NumberOf(call) }
        );
    }

    /// <summary>What is no row's number gives one that no row has, and so is not found.</summary>
    private static int NumberOf(ApiCall call) =>
        int.TryParse(call.Route("number"), NumberStyles.None, CultureInfo.InvariantCulture, out var number)
        && number > 0
            ? number
            : -1;

    /// <param name="Missing">By item, the reason why it is blank.</param>
    /// <param name="Occurrence">For an unscheduled visit: which time it happened, from 1.</param>
    private sealed record NewForm(
        string Visit,
        string Instrument,
        Moment CompletedAt,
        IReadOnlyDictionary<string, FieldValue?> Answers,
        string? RepeatReason = null,
        int? SecondsToComplete = null,
        IReadOnlyDictionary<string, string?>? Missing = null,
        int? Occurrence = null
    );

    private sealed record FormCorrection(
        string Visit,
        string Instrument,
        string Reason,
        IReadOnlyDictionary<string, FieldValue?>? Answers = null,
        Moment? CompletedAt = null,
        IReadOnlyDictionary<string, string?>? Missing = null,
        int? Occurrence = null
    );

    private sealed record NewRow(
        IReadOnlyDictionary<string, FieldValue?> Answers,
        IReadOnlyDictionary<string, string?>? Missing = null
    );

    private sealed record RowCorrection(
        string Reason,
        IReadOnlyDictionary<string, FieldValue?>? Answers = null,
        IReadOnlyDictionary<string, string?>? Missing = null
    );

    private sealed record RowVoid(string Reason);
}
