using QorTrial.Application.Imports.Files;
using QorTrial.Application.Imports.Reading;
using QorTrial.Application.Imports.Rows;
using QorTrial.Application.Storage;
using QorTrial.Application.Tables;
using QorTrial.Domain.Deviations;
using QorTrial.Store.Events;

namespace QorTrial.Application.Imports.Storing;

/// <summary>Adds up one pass over a file. Participants may come in any order, and from several threads.</summary>
internal sealed class ImportTally(ImportTable table)
{
    private const int MostListed = 1000;

    private readonly Lock turn = new();
    private readonly int[] effects = new int[Enum.GetValues<Effect>().Length];
    private readonly SortedDictionary<string, int> events = new(StringComparer.Ordinal),
        raised = new(StringComparer.Ordinal),
        retracted = new(StringComparer.Ordinal);
    private readonly FirstByRow<ImportedDeviation> deviations = new(MostListed, deviation => deviation.Row);
    private readonly FirstByRow<ImportedCorrection> corrections = new(MostListed, correction => correction.Row);
    private readonly FirstByRow<TableFault> faults = new(ImportFile.Limits.ListedFaults, fault => fault.Row ?? 0);
    private readonly Remarks remarks = new();
    private long faultCount;

    public void Add(ParticipantImport import)
    {
        lock (turn)
        {
            import.Effects.ForEach(effect => effects[(int)effect]++);
            import.Remarks.ForEach(remark => remarks.Add(remark.Row, remark.Text, remark.Example));
            import.Corrections.ForEach(corrections.Add);
            import.Faults.ForEach(faults.Add);
            faultCount += import.Faults.Count;
            foreach (var fact in import.Events)
            {
                Count(events, EventNames.Of(fact.GetType()));
                if (fact is DeviationRaised { Finding: var finding })
                {
                    Count(raised, finding.Kind.Name());
                    deviations.Add(new(fact.Source!.Row, import.Participant.Id, finding.Visit, finding.Kind));
                }
                else if (fact is DeviationRetracted gone)
                {
                    Count(retracted, gone.Finding.Kind.Name());
                }
            }
        }
    }

    public ImportReport Report(bool stored)
    {
        var most = ImportFile.Limits.ListedFaults;
        return new(
            stored,
            table.Settings.FileName,
            table.Sha256,
            table.Rows,
            effects[(int)Effect.Created],
            effects[(int)Effect.Corrected],
            effects[(int)Effect.Unchanged],
            events,
            raised,
            retracted,
            deviations.Listed(),
            corrections.Listed(),
            [.. table.Notices(), .. remarks.Told()],
            table.Reader.Faults.Count + faultCount,
            [.. table.Reader.Faults.Listed.Take(most).Concat(faults.Listed()).OrderBy(fault => fault.Row).Take(most)]
        );
    }

    private static void Count(SortedDictionary<string, int> counts, string name) =>
        counts[name] = counts.GetValueOrDefault(name) + 1;

    /// <summary>Keeps the items of the lowest rows, in bounded memory.</summary>
    private sealed class FirstByRow<T>(int most, Func<T, int> rowOf)
    {
        private List<T> items = [];

        public void Add(T item)
        {
            items.Add(item);
            items = items.Count > 2 * most ? Listed() : items;
        }

        public List<T> Listed() => [.. items.OrderBy(rowOf).Take(most)];
    }
}
