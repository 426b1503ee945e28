namespace QorTrial.Tests.Support;

internal static class Eventually
{
    /// <summary>
    /// Waits for something that happens in the background. The limit only ends a test that would hang.
    /// </summary>
    public static async Task HoldsAsync(string what, Func<Task<bool>> condition)
    {
        var limit = DateTime.UtcNow.AddMinutes(2);
        while (!await condition())
        {
            Assert.True(DateTime.UtcNow < limit, $"Gave up waiting until {what}.");
            await Task.Delay(50);
        }
    }
}
