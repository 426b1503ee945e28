namespace QorTrial.Store.Monitoring;

internal static class Meters
{
    /// <summary>The name under which all of the product's own metrics and traces are published.</summary>
    public const string Name = "QorTrial";
}
