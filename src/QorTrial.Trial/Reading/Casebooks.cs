using Marten;
using Npgsql;
using QorTrial.Application.Audit;
using QorTrial.Application.Studies;
using QorTrial.Application.Views;
using QorTrial.Domain.Participants;
using QorTrial.Trial.Reading;

namespace QorTrial.Application.Past;

/// <summary>
/// Replays a study participant by participant, for what no projection holds: a past moment, an export, an analysis.
/// Its time grows with the study, and its memory does not.
/// </summary>
public sealed class Casebooks
{
    private readonly Ledger ledger;

    /// <param name="database">Not used. It remains because this constructor was released.</param>
    public Casebooks(IDocumentStore store, NpgsqlDataSource database, StudyCatalog studies, Ledger ledger) =>
        (Reader, this.ledger) = (new(new(store, studies)), ledger);

    internal ParticipantReader Reader { get; }

    /// <summary>
    /// Everyone who was ever at a selected site, in the order of their ids, judged at the scope's moment or else now.
    /// Someone who has moved brings other sites' forms along, so keep only what <see cref="Selection.Covers"/>.
    /// </summary>
    public IAsyncEnumerable<Casebook> OfAsync(Selection selection, CancellationToken cancellation)
    {
        var moment = selection.Scope.AsOf?.Moment ?? ledger.Now;
        return Reader.AllAsync(selection, cancellation).Select(found => found.At(moment));
    }
}
