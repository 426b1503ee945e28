using QorTrial.Application.Imports.Rows;

namespace QorTrial.Application.Imports.Storing;

/// <summary>
/// The rows of one transaction. A participant's rows stay together, so that each is stored whole or not at all.
/// </summary>
internal sealed class ImportBatch
{
    /// <summary>
    /// A larger batch would survive more garbage collections, which costs more than its fewer commits save.
    /// </summary>
    private const int MostRows = 100;

    private List<KeptImport>? decided;

    public List<List<ImportRow>> Participants { get; } = [];

    public static IEnumerable<ImportBatch> Of(IEnumerable<List<ImportRow>> participants)
    {
        var (batch, rows) = (new ImportBatch(), 0);
        foreach (var participant in participants)
        {
            if (rows >= MostRows)
            {
                yield return batch;
                (batch, rows) = (new(), 0);
            }

            batch.Participants.Add(participant);
            rows += participant.Count;
        }

        if (rows > 0)
        {
            yield return batch;
        }
    }

    public void Keep(List<ParticipantImport> imports) => decided = imports.ConvertAll(import => import.Keep());

    /// <summary>
    /// Gives the kept decisions only once, so that the batch is decided afresh after a write conflict.
    /// </summary>
    public List<KeptImport>? TakeDecided() => Interlocked.Exchange(ref decided, null);
}
