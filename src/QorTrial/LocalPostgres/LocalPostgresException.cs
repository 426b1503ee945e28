namespace QorTrial.LocalPostgres;

/// <summary>
/// Something the user must fix. The message names the cause and the remedy, and is fit to print alone.
/// </summary>
internal sealed class LocalPostgresException(string message) : Exception(message);
