namespace QorTrial.Tests.LocalPostgres;

/// <summary>
/// A data folder with one row in the table <c>kept</c>. Tests copy it, which is quicker than creating one.
/// </summary>
public sealed class StoppedCluster : IAsyncLifetime
{
    private readonly Scratch scratch = new();

    public async ValueTask InitializeAsync()
    {
        await using var postgres = await Scratch.StartAsync(scratch.Folder);
        await Scratch.QueryAsync(postgres.ConnectionString, "CREATE TABLE kept AS SELECT 1 AS n");
    }

    /// <summary>A plain copy, which as root loses its owner.</summary>
    public Task CopyToAsync(string folder) => Scratch.RunAsync("cp", "-R", scratch.Folder, folder);

    public ValueTask DisposeAsync()
    {
        scratch.Dispose();
        return ValueTask.CompletedTask;
    }
}
