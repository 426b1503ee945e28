namespace QorTrial.Application;

/// <summary>
/// A variable has a value that the operator must put right before the server can start. The message names it.
/// </summary>
public sealed class SettingException(string message) : Exception(message)
{
    public SettingException(string variable, string expected)
        : this($"{variable} must be {expected}.") { }
}
