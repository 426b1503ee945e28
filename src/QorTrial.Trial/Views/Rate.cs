namespace QorTrial.Trial.Views;

internal static class Rate
{
    /// <summary>A fraction from 0 to 1, or null when there is nothing to divide by.</summary>
    public static double? Of(long part, long whole) => whole == 0 ? null : (double)part / whole;
}
