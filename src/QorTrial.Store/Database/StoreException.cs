namespace QorTrial.Application.Storage;

/// <summary>
/// A database or a backup cannot be used as it is. The message tells the operator why, and what to do.
/// </summary>
public sealed class StoreException(string message) : Exception(message);
