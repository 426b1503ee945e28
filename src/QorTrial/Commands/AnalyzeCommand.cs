using System.CommandLine;
using QorTrial.Application.Reports.ValidationStudy;

namespace QorTrial.Commands;

/// <summary><c>analyze INSTRUMENT FILE</c>: the single-visit part of the validation report, from a table.</summary>
internal static class AnalyzeCommand
{
    public static Command Create()
    {
        var command = new Command(
            "analyze",
            "Reliability and factor statistics of a table of answers, with no server."
        );
        var arguments = new TableArguments(command);
        var json = new Option<bool>("--json") { Description = "Print JSON at full precision, in place of the tables." };
        var components = CommandLine.Setting(
            "--components",
            "N",
            "How many principal components to keep: those with an eigenvalue over 1 by default."
        );
        command.Options.Add(json);
        command.Options.Add(components);
        command.SetAction(
            (parsed, cancellation) =>
                RunAsync(arguments, parsed, parsed.GetValue(json), parsed.ValueOf(components), cancellation)
        );
        return command;
    }

    private static async Task<int> RunAsync(
        TableArguments arguments,
        ParseResult parsed,
        bool json,
        string? asked,
        CancellationToken cancellation
    )
    {
        var console = parsed.InvocationConfiguration;
        int? components =
            asked is null ? null
            : int.TryParse(asked, out var number) ? number
            : 0;
        VisitTally? tally = null;
        var code = await arguments.ReadAsync(
            parsed,
            table =>
            {
                tally = new(table.Instrument);
                var answers = new decimal?[table.Instrument.Items.Count];
                for (var wanted = tally.RefuseComponents(components) is null; wanted && table.Read(answers); )
                {
                    cancellation.ThrowIfCancellationRequested();
                    tally.Add(answers);
                }
            },
            cancellation
        );
        if (tally?.RefuseComponents(components) is { } refusal)
        {
            console.Error.WriteLine($"qortrial: --{refusal}");
            return 2;
        }

        if (code != 0 || tally is null)
        {
            return code;
        }

        var analysis = tally.Analyze(components);
        console.Output.WriteLine(
            json ? AnalyzeJson.Of(tally.Outline, analysis) : AnalyzeText.Of(tally.Outline, analysis)
        );
        if (json && analysis.Warning is { } warning)
        {
            console.Error.WriteLine($"warning: {warning}");
        }

        return 0;
    }
}
