using QorTrial.Application.Access;
using QorTrial.Application.Audit;
using QorTrial.Application.Participants;
using QorTrial.Application.Unfinished;
using QorTrial.Domain;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Participants.Commands;
using QorTrial.Domain.Protocols;
using QorTrial.Domain.Schedules;
using QorTrial.Web.Pages.Participants;

namespace QorTrial.Web.Pages.Casebooks;

/// <summary>
/// What the pages about one participant share: their addresses, the casebook, and the way to change it.
/// </summary>
internal static class CasebookRouting
{
    public const string Prefix = "/participants/{id}";
    private const int LatestEntries = 5;

    public static string FormLink(this PageCall call, string id, FormId form, string path = "") =>
        form.Visit == ""
            ? call.LogLink(id, form.Instrument, $"{form.Occurrence}/{path}")
            : call.ParticipantLink(
                id,
                $"visits/{Uri.EscapeDataString(form.Visit)}/forms/{Uri.EscapeDataString(form.Instrument)}/{path}",
                ("occurrence", form.Occurrence == 0 ? null : $"{form.Occurrence}")
            );

    public static string LogLink(
        this PageCall call,
        string id,
        string log,
        string path = "",
        params (string Name, string? Value)[] query
    ) => call.ParticipantLink(id, $"logs/{Uri.EscapeDataString(log)}/{path}", query);

    public static string VisitLink(this PageCall call, string id, string visit, string path) =>
        call.ParticipantLink(id, $"visits/{Uri.EscapeDataString(visit)}/{path}");

    public static string MilestoneLink(this PageCall call, string id, string milestone) =>
        call.ParticipantLink(id, $"milestones/{Uri.EscapeDataString(milestone)}");

    public static string DeviationLink(this PageCall call, string id, string deviation, string path = "") =>
        call.ParticipantLink(id, $"deviations/{Uri.EscapeDataString(deviation)}/{path}");

    /// <summary>The route's participant. Nobody is shown a form that they could not send for that site.</summary>
    public static async Task<Outcome<Casebook>> CasebookAsync(this PageCall call, Right right = Right.Read)
    {
        var found = await call.Service<ParticipantQueries>().CasebookAsync(call.Scope, call.Route("id"), call.Aborted);
        return found.Value?.Participant.Site is { } site && !call.Scope.May(right, site)
            ? Refusal.Forbidden("site", $"Your roles do not allow this at {call.SiteName(site)}.")
            : found;
    }

    /// <summary>
    /// The route's participant, with their arm if the caller may see it. That enters the audit trail, so ask for it
    /// only where it is shown.
    /// </summary>
    public static Task<Outcome<Casebook>> CasebookWithArmAsync(this PageCall call) =>
        call.Service<ParticipantQueries>().WithArmAsync(call.Scope, call.Route("id"), call.Aborted);

    /// <summary>Adds the latest history to the route's participant.</summary>
    public static Task<Outcome<ParticipantRecord>> RecordAsync(this PageCall call, Outcome<Casebook> found) =>
        found.Then(async casebook =>
            (
                await call.Service<AuditTrail>().LatestAsync(call.Scope, call.Route("id"), LatestEntries, call.Aborted)
            ).Select(history => new ParticipantRecord(casebook, history))
        );

    public static async Task<ParticipantRecord> WithUnfinishedAsync(this PageCall call, ParticipantRecord record) =>
        record with
        {
            Unfinished = await call.Service<UnfinishedForms>()
                .OfAsync(call.Scope, record.Casebook.Participant, call.Aborted),
        };

    /// <summary>Whether a page offers what needs that right. The past offers nothing, and a lock no entry.</summary>
    public static bool Offers(this PageCall call, Right right, Casebook casebook) =>
        call.Scope.AsOf is null
        && call.Scope.May(right, casebook.Participant.Site)
        && !(right is Right.Enter or Right.Randomise && (casebook.Participant.Locked || casebook.Study.Locked));

    /// <summary>Where the caller could move the participant to.</summary>
    public static IEnumerable<Site> OtherSites(this PageCall call, Casebook casebook) =>
        call.Scope.Sites.Where(site => site.Id != casebook.Participant.Site && call.Scope.May(Right.Enter, site.Id));

    public static Task<Outcome<Receipt>> ChangeAsync(this PageCall call, string id, ParticipantCommand command) =>
        call.SendAsync(new ChangeParticipant(call.Caller, call.Scope.StudyId, id, command));

    /// <summary>A form that becomes one command, and leads back to the participant's page.</summary>
    public static RouteGroupBuilder MapChange(
        this RouteGroupBuilder participant,
        string pattern,
        Func<PageCall, Casebook, Outcome<PageResult>> show,
        Func<PageCall, Casebook, ParticipantCommand> commandOf,
        string done,
        Right right = Right.Enter
    ) =>
        participant.MapForm(
            pattern,
            async call =>
                await (await call.CasebookAsync(right)).Then(casebook => Task.FromResult(show(call, casebook))),
            async call =>
                await (await call.CasebookAsync(right)).Then(async casebook =>
                    (await call.ChangeAsync(casebook.Participant.Id, commandOf(call, casebook))).Select(_ =>
                        call.Done(call.ParticipantLink(casebook.Participant.Id), done)
                    )
                ),
            right
        );
}
