using System.CommandLine;
using System.Text;
using QorTrial.Application.Tables;
using QorTrial.Domain.Instruments;

namespace QorTrial.Commands;

/// <summary><c>score INSTRUMENT FILE</c>: a table's scores, or its faults.</summary>
internal static class ScoreCommand
{
    public static Command Create()
    {
        var command = new Command("score", "Score a table of answers, with no server, and print it as CSV.");
        var arguments = new TableArguments(command);
        var explain = new Option<bool>("--explain")
        {
            Description = "Print how each row was scored, as text, in place of the CSV.",
        };
        var excel = CommandLine.Excel();
        command.Options.Add(explain);
        command.Options.Add(excel);
        command.SetAction(
            async (parsed, cancellation) =>
            {
                try
                {
                    return await RunAsync(
                        arguments,
                        parsed,
                        parsed.GetValue(explain),
                        parsed.IsOn(excel),
                        cancellation
                    );
                }
                catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
                {
                    throw new CommandException(
                        $"{failure.Message} (Results wait in the folder that TMPDIR names until the "
                            + "last row is checked.)"
                    );
                }
            }
        );
        return command;
    }

    private static async Task<int> RunAsync(
        TableArguments arguments,
        ParseResult parsed,
        bool explain,
        bool forExcel,
        CancellationToken cancellation
    )
    {
        // The last row may be bad, and then none is printed. A file holds the others until that is known.
        var console = parsed.InvocationConfiguration;
        await using var held = Spool.Create();
        List<ContraryItem> contrary = [];
        var code = await arguments.ReadAsync(
            parsed,
            table =>
            {
                using var writer = new StreamWriter(held, new UTF8Encoding(false), 1 << 15, leaveOpen: true);
                contrary = explain
                    ? ScoreExplanations.Write(table, writer, cancellation)
                    : ScoredTable.Write(table, writer, cancellation);
            },
            cancellation
        );
        if (code != 0)
        {
            return code;
        }

        console.Output.Write(forExcel && !explain ? "\uFEFF" : "");
        held.Position = 0;
        using var reader = new StreamReader(held, Encoding.UTF8, false, 1 << 15);
        var buffer = new char[1 << 15];
        while (reader.Read(buffer) is > 0 and var count)
        {
            cancellation.ThrowIfCancellationRequested();
            console.Output.Write(buffer, 0, count);
        }

        foreach (var item in contrary)
        {
            console.Error.WriteLine(
                $"warning: {item.Item} runs against the rest of the scale '{item.Scale}' (r = {item.Correlation:F2} in {item.Forms} forms). "
                    + "If the form printed its codes the other way round, or the file has them reversed already, "
                    + $"use a map with 'reverse: [{item.Item}]'."
            );
        }

        return 0;
    }
}
