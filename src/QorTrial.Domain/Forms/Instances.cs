using System.Globalization;

namespace QorTrial.Domain.Forms;

/// <summary>How an expression names one row of a log, or one occurrence of an unscheduled visit.</summary>
internal static class Instances
{
    public const string Previous = "previous-instance";
    public const string Current = "current-instance";
    private const string First = "first-instance";
    private const string Last = "last-instance";
    public const string Next = "next-instance";

    public static readonly IReadOnlyList<string> Words = [First, Last, Previous, Next, Current];

    public static bool IsKnown(string instance) => Words.Contains(instance) || NumberIn(instance) is not null;

    /// <summary>The number that is meant; null or one that is not in the list if there is no such row.</summary>
    /// <param name="instance">Null means the reader's own, and failing that the last.</param>
    /// <param name="numbers">Those that exist, rising.</param>
    /// <param name="own">The reader's own number, if it is one of the same series.</param>
    public static int? Pick(string? instance, List<int> numbers, int? own)
    {
        int? At(int position) => position >= 0 && position < numbers.Count ? numbers[position] : null;

        var found = own is { } number ? numbers.BinarySearch(number) : (int?)null;
        return instance switch
        {
            null or Current => own ?? At(numbers.Count - 1),
            First => At(0),
            Last => At(numbers.Count - 1),
            Previous => found is { } position ? At((position < 0 ? ~position : position) - 1) : null,
            Next => found is { } position ? At(position < 0 ? ~position : position + 1) : null,
            _ => NumberIn(instance),
        };
    }

    private static int? NumberIn(string instance) =>
        int.TryParse(instance, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : null;
}
