using System.Text.Json.Serialization;
using NodaTime;
using QorTrial.Application.Access;
using QorTrial.Application.Audit;
using QorTrial.Application.Storage;
using QorTrial.Application.Views;
using QorTrial.Domain;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Participants.Commands;
using QorTrial.Domain.Protocols;
using QorTrial.Domain.Schedules;
using QorTrial.Trial.Reading;

namespace QorTrial.Application.Participants;

/// <summary>A participant as a list shows them.</summary>
/// <param name="ConsentVersion">The version of their latest consent.</param>
/// <param name="IsSigned">True while a signature is not outdated.</param>
public sealed record ParticipantItem(
    string Id,
    string Site,
    ParticipantStatus Status,
    LocalDate ScreenedOn,
    LocalDate? EnrolledOn,
    IReadOnlyList<string> FailedCriteria,
    Withdrawal? Withdrawal,
    IReadOnlyDictionary<string, FieldValue> Fields,
    int ProtocolVersion,
    int? ConsentVersion,
    bool IsSigned,
    bool Locked
)
{
    /// <summary>Left out until they are randomised.</summary>
    [JsonInclude]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    internal int? RandomisationNumber { get; init; }

    /// <summary>Left out unless it is true.</summary>
    [JsonInclude]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    internal bool RandomisedInError { get; init; }

    internal static IEnumerable<Row<ParticipantItem>> RowsOf(Casebook casebook)
    {
        var (participant, status) = (casebook.Participant, casebook.Schedule.Status);
        yield return new(
            Row.IdOf(casebook),
            casebook.Study.Id,
            participant.Site,
            status.Name(),
            new(
                participant.Id,
                participant.Site,
                status,
                participant.ScreenedOn,
                participant.EnrolledOn,
                participant.FailedCriteria,
                participant.Withdrawal,
                ShownValues.Of(participant.Fields, identified: false),
                participant.ProtocolVersion,
                participant.Consents.LastOrDefault()?.ProtocolVersion,
                participant.Signatures.Exists(signature => !signature.Outdated),
                participant.Locked
            )
            {
                RandomisationNumber = participant.Randomisation?.Number,
                RandomisedInError = participant.Randomisation?.Error is not null,
            }
        );
    }
}

public sealed class ParticipantQueries(ParticipantStreams streams, ViewReader views, Ledger ledger)
{
    private readonly ParticipantReader reader = new(streams);

    public async Task<Outcome<ParticipantView>> GetAsync(StudyScope scope, string id, CancellationToken cancellation) =>
        (await WithArmAsync(scope, id, cancellation)).Select(casebook =>
            ParticipantView.Of(casebook, identified: true)
        );

    /// <summary>
    /// As <see cref="CasebookAsync"/>, with the arm if the caller may see it. That enters the audit trail, so ask for
    /// it only where it is shown.
    /// </summary>
    internal async Task<Outcome<Casebook>> WithArmAsync(StudyScope scope, string id, CancellationToken cancellation)
    {
        var found = await CasebookAsync(scope, id, cancellation);
        if (!scope.SeesArms || found.Value?.Participant is not { Randomisation: { Arm: null } drawn } participant)
        {
            return found;
        }

        var shown = await scope.WithArmsAsync($"the arm of number {drawn.Number}", participant.Site, cancellation);
        return await CasebookAsync(shown, id, cancellation);
    }

    /// <summary>
    /// As of the scope's moment, or else as of now, with the identifying values that the caller may see.
    /// </summary>
    public async Task<Outcome<Casebook>> CasebookAsync(StudyScope scope, string id, CancellationToken cancellation) =>
        await (await reader.FindAsync(scope, id, cancellation)).Then<Casebook>(async found =>
            await reader.IdentifyAsync(scope, found.At(scope.AsOf?.Moment ?? ledger.Now), cancellation)
        );

    /// <summary>The rows of a log that are not voided, by their numbers.</summary>
    internal async Task<Outcome<Page<LogRow>>> LogAsync(
        StudyScope scope,
        string id,
        string log,
        Paging paging,
        CancellationToken cancellation
    )
    {
        var found = await CasebookAsync(scope, id, cancellation);
        if (found.IsRefused || scope.Study.Definition(log) is not { IsLog: true })
        {
            return found.Refusal ?? FormCommand.NoSuchLog(scope.Study.Latest, log);
        }
        var rows = found
            .Value.Schedule.RowsOf(log)
            .Where(row => string.CompareOrdinal(LogRow.CursorOf(row), paging.After) > 0);
        return paging.Cut([.. rows.Take(paging.Limit + 1)], LogRow.CursorOf, row => LogRow.Of(row, identified: true));
    }

    /// <summary>In the order of their ids.</summary>
    public Task<Outcome<Page<ParticipantItem>>> ListAsync(
        Selection selection,
        ParticipantStatus? status,
        Paging paging,
        CancellationToken cancellation
    ) => SearchAsync(selection, null, status, new(), paging, cancellation);

    /// <summary>
    /// Those whose id contains the text, in any letter case. The search walks the study's index in order, and stops
    /// when the page is full.
    /// </summary>
    public Task<Outcome<Page<ParticipantItem>>> SearchAsync(
        Selection selection,
        string? text,
        ParticipantStatus? status,
        Cohort cohort,
        Paging paging,
        CancellationToken cancellation
    )
    {
        var filter = cohort.Narrow(new()).WhereState(status?.Name());
        if (ParticipantId.Normalize(text ?? "") is { Length: > 0 } part)
        {
            // A row's id is the study, a slash, the participant's id, a space and the key.
            filter.Where(
                "strpos(left(split_part(id, '/', 2), -strpos(reverse(id), ' ')), ?) > 0",
                row => ParticipantId.Normalize(row.Item.Id).Contains(part, StringComparison.Ordinal),
                part
            );
        }

        return views.PageAsync(selection, paging, filter, cancellation);
    }
}
