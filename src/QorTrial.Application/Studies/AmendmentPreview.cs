using NodaTime;
using QorTrial.Domain.Deviations;
using QorTrial.Domain.Monitoring;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Participants.Commands;
using QorTrial.Domain.Participants.Events;
using QorTrial.Domain.Schedules;
using QorTrial.Domain.Studies;

namespace QorTrial.Application.Studies;

/// <param name="Checked">The participants of the sites that would adopt it.</param>
/// <param name="Locked">Those of them who would get it only once they are unlocked.</param>
/// <param name="Changed">Those whose windows, statuses, deviations, queries or calculated values would change.</param>
/// <param name="Participants">The first <see cref="MostListed"/> of those, by id.</param>
public sealed record AmendmentPreview(
    int Version,
    IReadOnlyList<string> Sites,
    int Checked,
    int Locked,
    int Changed,
    IReadOnlyList<ParticipantEffect> Participants
)
{
    public const int MostListed = 1000;

    /// <summary>The automatic queries that would be raised, among all participants.</summary>
    public int Queries { get; init; }

    /// <summary>The automatic queries that would close by themselves.</summary>
    public int QueriesClosed { get; init; }

    /// <summary>The filled forms whose calculated values would change.</summary>
    public int Recalculated { get; init; }
}

public sealed record FormStanding(FormStatus Status, Instant? Opens, Instant? Closes, Instant? MissedFrom);

/// <param name="Old">Null for a form that would be added.</param>
/// <param name="New">Null for a form that would be dropped.</param>
public sealed record FormEffect(string Visit, string Instrument, FormStanding? Old, FormStanding? New);

/// <summary>What an adoption would do to one participant.</summary>
/// <param name="Altered">Deviations that would still stand, as they would then read.</param>
public sealed record ParticipantEffect(
    string Id,
    string Site,
    IReadOnlyList<FormEffect> Forms,
    IReadOnlyList<Finding> Raised,
    IReadOnlyList<Finding> Retracted,
    IReadOnlyList<Finding> Altered
)
{
    /// <summary>The automatic queries that would be raised.</summary>
    public int Queries { get; init; }

    /// <summary>The automatic queries that would close by themselves.</summary>
    public int QueriesClosed { get; init; }

    /// <summary>The filled forms whose calculated values would change. The participant's fields count as one.</summary>
    public int Recalculated { get; init; }

    /// <summary>Runs the very decision that the adoption would. Null if nothing would change.</summary>
    internal static ParticipantEffect? Of(Casebook casebook, Study adopted)
    {
        // What time alone has brought about is no effect of the amendment.
        var before = casebook.Handle(new Reconcile()).Value!.After;
        var (events, after) = new Casebook(adopted, before.Participant, before.Now).Handle(new Reconcile()).Value!;
        List<FormEffect> forms =
        [
            .. after
                .Schedule.Forms.Concat(before.Schedule.Forms)
                .Select(form => form.Id)
                .Distinct()
                .Select(form => new FormEffect(
                    form.Visit,
                    form.Instrument,
                    StandingOf(before, form),
                    StandingOf(after, form)
                ))
                .Where(effect => effect.Old != effect.New),
        ];
        var effect = new ParticipantEffect(
            before.Participant.Id,
            before.Participant.Site,
            forms,
            [.. events.OfType<DeviationRaised>().Select(raised => raised.Finding)],
            [.. events.OfType<DeviationRetracted>().Select(retracted => retracted.Finding)],
            [.. events.OfType<DeviationChanged>().Select(changed => changed.Finding.New)]
        )
        {
            Queries = events.Count(fact => fact is QueryRaisedV2),
            QueriesClosed = events
                .OfType<QueryLapsed>()
                .Count(lapsed =>
                    before.Participant.Queries.Exists(query =>
                        query.Id == lapsed.Query && query.State != QueryState.Closed
                    )
                ),
            Recalculated = events.Count(fact => fact is FormRecalculated or FieldsRecalculated),
        };
        return
            effect
                is { Forms: [], Raised: [], Retracted: [], Altered: [], Queries: 0, QueriesClosed: 0, Recalculated: 0 }
            ? null
            : effect;
    }

    private static FormStanding? StandingOf(Casebook casebook, FormId id) =>
        casebook.Schedule.Find(id) is { } form
            ? new(form.Status, form.Window?.Opens, form.Window?.Closes, form.MissedFrom)
            : null;
}
