using System.CommandLine;
using System.Runtime.InteropServices;
using QorTrial.Benchmarks;

if (args is [CompilingServer.Switch, var folder])
{
    await CompilingServer.RunAsync(folder);
    return 0;
}

var known = typeof(Scenario)
    .Assembly.GetTypes()
    .Where(type => type.IsSubclassOf(typeof(Scenario)) && !type.IsAbstract)
    .Select(type => (Scenario)Activator.CreateInstance(type)!)
    .OrderBy(scenario => scenario.Name, StringComparer.Ordinal)
    .ToList();
var names = new Argument<string[]>("SCENARIO")
{
    Description = "All of them by default.",
    Arity = ArgumentArity.ZeroOrMore,
};
names.AcceptOnlyFromAmong([.. known.Select(scenario => scenario.Name)]);
var scaleOption = new Option<double>("--scale")
{
    Description = "Multiplies every size. Targets are set for 1.",
    DefaultValueFactory = _ => 1,
};
var root = new RootCommand(
    "Measures QorTrial. Exits with 1 if a scenario cannot run or, at full scale, misses a target."
)
{
    names,
    scaleOption,
};
root.SetAction(async parsed =>
{
    var (chosen, scale, failed) = (parsed.GetValue(names) ?? [], parsed.GetValue(scaleOption), false);
    List<Figure> figures = [];
    foreach (var scenario in known.Where(scenario => chosen.Length == 0 || chosen.Contains(scenario.Name)))
    {
        using var bench = new Bench(scenario.Name, scale, figures);
        try
        {
            await scenario.RunAsync(bench);
        }
        catch (BenchException failure)
        {
            bench.Progress(failure.Message);
            bench.Report("Did not finish", "", "", met: false);
            failed = true;
        }
    }

    Console.WriteLine(
        $"{Environment.ProcessorCount} cores, {RuntimeInformation.OSDescription}, {RuntimeInformation.FrameworkDescription}, scale {scale}\n"
    );
    string[][] rows =
    [
        ["Scenario", "Measure", "Result", "Target", "Verdict"],
        ["---", "---", "---", "---", "---"],
        .. figures.Select(figure =>
            new[]
            {
                figure.Scenario,
                figure.Measure,
                figure.Value,
                figure.Target,
                figure.Met switch
                {
                    true => "met",
                    false => "MISSED",
                    null => "",
                },
            }
        ),
    ];
    foreach (var row in rows)
    {
        Console.WriteLine(
            $"| {string.Join(" | ", row.Select((cell, column) => cell.PadRight(rows.Max(other => other[column].Length))))} |"
        );
    }

    return failed || (scale >= 1 && figures.Exists(figure => figure.Met == false)) ? 1 : 0;
});
return await root.Parse(args).InvokeAsync();
