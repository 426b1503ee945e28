using System.CommandLine;
using QorTrial.Application.Storage;
using QorTrial.Domain.Protocols;

namespace QorTrial.Commands;

/// <summary><c>protocol check FILE</c>: a protocol's faults by line, or its schedule.</summary>
internal static class ProtocolCommand
{
    public static Command Create()
    {
        var file = new Argument<string>("FILE") { Description = "The protocol, in YAML or JSON." };
        var check = new Command("check", "Validate a protocol file and print its schedule.") { file };
        check.SetAction(result =>
            Check(
                result.GetRequiredValue(file),
                result.InvocationConfiguration.Output,
                result.InvocationConfiguration.Error
            )
        );
        return new Command("protocol", "Work with protocol files, with no server.") { check };
    }

    private static int Check(string path, TextWriter output, TextWriter error)
    {
        if (UserFiles.ReadProtocol(path, error) is not { } protocol)
        {
            return 1;
        }

        Print(protocol, output);
        return 0;
    }

    private static void Print(Protocol protocol, TextWriter output)
    {
        output.WriteLine($"{protocol.Id}: {protocol.Title}{(protocol.Synthetic ? " (synthetic data)" : "")}");
        output.WriteLine(
            $"Sites: {protocol.Sites.Count}. Fields: {protocol.Fields.Count}. Eligibility criteria: {protocol.Eligibility.Count}. "
                + $"Forms per participant: {protocol.Visits.Sum(visit => visit.Instruments.Count)}."
        );
        output.WriteLine();
        PrintTable(
            [
                ["Visit", "Anchor", "Target", "Opens", "Closes", "Least gap", "Severity", "Instruments"],
                .. protocol.AllVisits.Select(RowOf),
            ],
            output
        );
        output.WriteLine();
        output.WriteLine("The anchor is day 0. Times are each site's own.");
        if (protocol.EntryGraceDays > 0)
        {
            output.WriteLine(
                $"A form counts as missed {VisitOutline.Days(protocol.EntryGraceDays)} after its window's last day."
            );
        }

        output.WriteLine();
        PrintTable(
            [
                ["Instrument", "Items", "Settings", "Kind", "Title"],
                .. protocol.Instruments.Values.Select(instrument =>
                    new[]
                    {
                        instrument.Id,
                        $"{instrument.Items.Count}",
                        string.Join(", ", instrument.Settings.Select(setting => $"{setting.Name}: {setting.Value}")),
                        instrument.IsLog ? "log"
                        : !instrument.IsForm ? ""
                        : instrument.IsForParticipants ? "form, by the participant"
                        : "form",
                        instrument.Title,
                    }
                ),
            ],
            output
        );

        if (protocol.Randomisation is { } plan)
        {
            PrintRandomisation(protocol, plan, output);
        }

        foreach (var instrument in protocol.Instruments.Values.Where(instrument => instrument.Notice is not null))
        {
            output.WriteLine();
            output.WriteLine($"Notice for {instrument.Id}: {instrument.Notice}");
        }
    }

    private static void PrintRandomisation(Protocol protocol, RandomisationPlan plan, TextWriter output)
    {
        output.WriteLine();
        PrintTable(
            [
                ["Arm", "Ratio", "Control", "Closed", "Label"],
                .. protocol.Arms.Select(arm =>
                    new[] { arm.Id, $"{arm.Ratio}", arm.Control ? "yes" : "", arm.Closed ? "yes" : "", arm.Label }
                ),
            ],
            output
        );
        output.WriteLine();
        output.WriteLine($"Method: {plan.Method.Name()}. Blinding: {plan.Blinding.Name()}.");
        foreach (var factor in plan.Strata)
        {
            var levels = factor.LevelsIn(protocol).Select(level => level.Code);
            output.WriteLine($"Stratified by {factor.Name}: {string.Join(", ", levels)}");
        }
    }

    private static string[] RowOf(Visit visit)
    {
        if (visit.IsUnscheduled)
        {
            return [visit.Id, "unscheduled", "", "", "", "", "", string.Join(", ", visit.Instruments)];
        }
        var (target, opens, closes, gap) = VisitOutline.Of(visit);
        return
        [
            visit.Id,
            visit.Anchor.ToString(),
            target,
            opens,
            closes,
            gap,
            visit.Severity == Severity.Major ? "major" : "minor",
            string.Join(", ", visit.Instruments),
        ];
    }

    /// <summary>The first row is the header. A column with nothing under its header is left out.</summary>
    private static void PrintTable(string[][] rows, TextWriter output)
    {
        var columns = Enumerable
            .Range(0, rows[0].Length)
            .Where(column => rows.Skip(1).Any(row => row[column].Length > 0))
            .Select(column => (Index: column, Width: rows.Max(row => row[column].Length)))
            .ToList();
        foreach (var row in rows)
        {
            output.WriteLine(
                string.Join("  ", columns.Select(column => row[column.Index].PadRight(column.Width))).TrimEnd()
            );
        }
    }
}
