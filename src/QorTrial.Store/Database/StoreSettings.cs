namespace QorTrial.Application;

/// <param name="OnlyNode">
/// True when no other server can share the database, so that this one need wait for no election.
/// </param>
public sealed record StoreSettings(string ConnectionString, bool OnlyNode)
{
    /// <summary>On a server with no accounts, this becomes the first admin's API token.</summary>
    public string? BootstrapToken { get; init; }

    /// <summary>Both the connection string and the token are secrets.</summary>
    public override string ToString() => nameof(StoreSettings);
}
