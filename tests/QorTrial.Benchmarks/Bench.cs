namespace QorTrial.Benchmarks;

/// <summary>One run of a scenario: its scale, its scratch folder, and the figures that it reports.</summary>
internal sealed class Bench(string scenario, double scale, List<Figure> figures) : IDisposable
{
    /// <summary>Removed after the scenario.</summary>
    public string Folder { get; } =
        Directory.CreateDirectory(Path.Combine(Path.GetTempPath(), $"qortrial-bench-{Guid.NewGuid():N}")).FullName;

    /// <summary>A size at this run's scale; at least 1.</summary>
    public int Scaled(int fullSize) => Math.Max(1, (int)Math.Round(fullSize * scale));

    public void Progress(string step) => Console.Error.WriteLine($"{scenario}: {step}");

    public void Report(string measure, string value) => figures.Add(new(scenario, measure, value, "", null));

    public void Report(string measure, string value, string target, bool met) =>
        figures.Add(new(scenario, measure, value, target, met));

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
