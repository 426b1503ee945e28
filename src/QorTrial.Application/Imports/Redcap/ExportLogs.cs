using QorTrial.Application.Imports.Reading;
using QorTrial.Application.Imports.Rows;

namespace QorTrial.Application.Imports.Redcap;

/// <summary>
/// Gives the rows of a log their numbers, once the whole export is read. REDCap counts a form's instances from 1 in
/// each event, where a log is one for all events. Its first event keeps REDCap's numbers, and each other gets a block
/// of its own, so that a later export with more instances moves no row.
/// </summary>
internal sealed class ExportLogs(ImportTable table)
{
    private const int Block = 1000;

    private readonly List<(string Event, FormRow Row)> rows = [];

    public void Add(string eventName, FormRow row) => rows.Add((eventName, row));

    public void Finish()
    {
        var visits = table.Study.Latest.AllVisits.Select(visit => visit.Id).ToList();
        foreach (var log in rows.GroupBy(known => known.Row.Instrument.Id))
        {
            // An event that has only logs is no visit, and comes after those that are.
            var events = log.GroupBy(known => known.Event, known => known.Row).ToList();
            List<string> order = [.. visits.Union(events.Select(known => known.Key).Order(StringComparer.Ordinal))];
            foreach (var (rank, instances) in events.OrderBy(known => order.IndexOf(known.Key)).Index())
            {
                var start = rank == 0 ? 0 : Block * order.IndexOf(instances.Key);
                if (rank > 0)
                {
                    table.Reader.Notice(
                        $"The log {log.Key} has rows in several events. Those of {instances.Key} are numbered from {start + 1}."
                    );
                }

                foreach (var row in instances)
                {
                    table.Add(row with { Occurrence = start + row.Occurrence });
                }
            }
        }
    }
}
