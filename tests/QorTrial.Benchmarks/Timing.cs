using System.Diagnostics;

namespace QorTrial.Benchmarks;

internal static class Timing
{
    public static async Task<TimeSpan> OfAsync(Func<Task> work)
    {
        var start = Stopwatch.GetTimestamp();
        await work();
        return Stopwatch.GetElapsedTime(start);
    }

    /// <summary>The median time of some runs, after others that are not counted.</summary>
    public static async Task<TimeSpan> MedianAsync(Func<Task> work, int runs = 5, int warmUps = 1)
    {
        List<TimeSpan> times = [];
        for (var run = 0; run < warmUps + runs; run++)
        {
            times.Add(await OfAsync(work));
        }

        return Median(times.Skip(warmUps));
    }

    public static T Median<T>(IEnumerable<T> values) => Percentile(values, 50);

    /// <summary>By nearest rank, so the result is one of the values.</summary>
    public static T Percentile<T>(IEnumerable<T> values, double percent)
    {
        List<T> sorted = [.. values.Order()];
        return sorted[Math.Max(0, (int)Math.Ceiling(sorted.Count * percent / 100) - 1)];
    }

    public static string Show(TimeSpan time) =>
        time.TotalSeconds >= 1 ? $"{time.TotalSeconds:F2} s" : $"{time.TotalMilliseconds:F1} ms";
}
