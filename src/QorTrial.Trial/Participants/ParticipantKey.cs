using JasperFx.Events;
using JasperFx.Events.Projections;
using Marten;
using Marten.Events.Projections;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Participants.Events;
using QorTrial.Store.Database;
using QorTrial.Store.Events;
using QorTrial.Store.Migrations;
using QorTrial.Trial.Studies;

namespace QorTrial.Application.Participants;

/// <summary>Leads from a participant's id to their stream. Its primary key makes the id unique in the study.</summary>
public sealed record ParticipantKey(string Id, string Key)
{
    internal static readonly DocumentTable Table = new("participant_key");

    internal static string IdOf(string study, string participant) => $"{study}/{ParticipantId.Normalize(participant)}";

    /// <summary>Reads the study's participants through their ids.</summary>
    internal static StreamIndex IndexOf(string study) => new(Table, $"{study}/", Streams.OfParticipant(study, ""));

    /// <summary>A key for a stream that does not exist yet.</summary>
    internal static string New() => Guid.CreateVersion7().ToString("N");

    /// <summary>The key of whoever has that id now, or null if nobody has.</summary>
    internal static async Task<string?> FindAsync(
        IQuerySession session,
        string study,
        string id,
        CancellationToken cancellation
    ) =>
        ParticipantId.FaultOf(id) is null
            ? (await session.LoadAsync<ParticipantKey>(IdOf(study, id), cancellation))?.Key
            : null;
}

/// <summary>
/// Runs within the transaction of the events, so that a second claim to an id breaks the primary key and stores
/// nothing.
/// </summary>
internal sealed class ParticipantKeyProjection : IProjection
{
    public const string Name = "participant_keys";

    public static void Register(StoreOptions options)
    {
        options.Schema.For<ParticipantKey>().DocumentAlias(ParticipantKey.Table.Alias);
        options.Projections.Add(new ParticipantKeyProjection(), ProjectionLifecycle.Inline, Name, async =>
            async.DeleteViewTypeOnTeardown<ParticipantKey>()
        );
        options.Attached<SchemaParts>().Projections.Add(Name);
    }

    public Task ApplyAsync(IDocumentOperations operations, IReadOnlyList<IEvent> events, CancellationToken cancellation)
    {
        // In a rebuild an id can change hands several times within one batch, so only the net change is written.
        foreach (var changes in events.SelectMany(ChangesOf).GroupBy(change => change.Id, change => change.Holder))
        {
            var (wasFree, holder) = (changes.First() is not null, changes.Last());
            if (holder is null)
            {
                operations.Delete<ParticipantKey>(changes.Key);
            }
            else if (wasFree)
            {
                operations.Insert(new ParticipantKey(changes.Key, holder));
            }
            else
            {
                operations.Store(new ParticipantKey(changes.Key, holder));
            }
        }

        return Task.CompletedTask;
    }

    /// <summary>The ids that an event claims, or frees with a null holder.</summary>
    private static IEnumerable<(string Id, string? Holder)> ChangesOf(IEvent stored) =>
        Streams.AsParticipant(stored.StreamKey!) is not var (study, key)
            ? []
            : stored switch
            {
                { Version: 1, Data: ParticipantScreened screened } =>
                [
                    (ParticipantKey.IdOf(study, screened.Participant), key),
                ],
                { Data: ParticipantIdCorrected { Participant: var id } } =>
                [
                    (ParticipantKey.IdOf(study, id.Old), null),
                    (ParticipantKey.IdOf(study, id.New), key),
                ],
                _ => [],
            };
}
