using System.CommandLine;
using QorTrial.Application;
using QorTrial.LocalPostgres;

namespace QorTrial.Commands;

/// <summary>The database that a command works on: the operator's, or the private one in the data folder.</summary>
internal sealed class Database(StoreSettings settings, PrivatePostgres? owned) : IAsyncDisposable
{
    public static readonly Option<string?> DataOption = CommandLine.Setting(
        "--data",
        "DIR",
        "The folder of the private PostgreSQL."
    );

    public static readonly Option<string?> DbOption = CommandLine.Setting(
        "--db",
        "CONNECTION",
        "Use this PostgreSQL instead: Host=…;Database=…;Username=…;Password=…, or a postgres:// URL."
    );

    public StoreSettings Settings => settings;

    public static Task<Database> OpenAsync(ParseResult parsed, CancellationToken cancellation) =>
        ConnectionOf(parsed) is { } connection
            ? ConnectAsync(connection, needsSessions: true, cancellation)
            : StartAsync(FolderOf(parsed), parsed.InvocationConfiguration.Error, cancellation);

    /// <summary>
    /// For a command that looks after stored data, where a mistyped folder must not become a new, empty database.
    /// </summary>
    public static Task<Database> OpenExistingAsync(ParseResult parsed, CancellationToken cancellation) =>
        ConnectionOf(parsed) is null
        && !(Directory.Exists(FolderOf(parsed)) && Directory.EnumerateFileSystemEntries(FolderOf(parsed)).Any())
            ? throw new CommandException(
                $"There is no data in {FolderOf(parsed)}. "
                    + "Name the server's folder with --data, or its database with --db."
            )
            : OpenAsync(parsed, cancellation);

    /// <summary>
    /// For a command that can work beside a running server: it shares that server's private database, if there is one.
    /// </summary>
    /// <param name="needsSessions">
    /// True if it holds a lock between its transactions, which a pooler in transaction mode would break.
    /// </param>
    public static Task<Database> JoinOrOpenAsync(
        ParseResult parsed,
        bool needsSessions,
        CancellationToken cancellation
    ) =>
        ConnectionOf(parsed) is { } connection ? ConnectAsync(connection, needsSessions, cancellation)
        : PrivatePostgres.ConnectionStringOfRunning(FolderOf(parsed)) is { } running
            ? Task.FromResult(new Database(new(running, OnlyNode: false), null))
        : OpenExistingAsync(parsed, cancellation);

    public static async Task<Database> StartAsync(string folder, TextWriter progress, CancellationToken cancellation)
    {
        var postgres = await PrivatePostgres.StartAsync(folder, progress, cancellation);
        return new(new(postgres.ConnectionString, OnlyNode: true), postgres);
    }

    /// <summary>Null when the command names a database of the operator's.</summary>
    public static string? PrivateFolderOf(ParseResult parsed) => ConnectionOf(parsed) is null ? FolderOf(parsed) : null;

    public ValueTask DisposeAsync() => owned?.DisposeAsync() ?? ValueTask.CompletedTask;

    private static string FolderOf(ParseResult parsed) => parsed.ValueOf(DataOption) ?? DataFolder.Default("data");

    /// <summary>A <c>--data</c> on the command line wins over a <c>QORTRIAL_DB</c> in the environment.</summary>
    private static string? ConnectionOf(ParseResult parsed) =>
        parsed.GetValue(DataOption) is null ? parsed.ValueOf(DbOption) : parsed.GetValue(DbOption);

    private static async Task<Database> ConnectAsync(
        string given,
        bool needsSessions,
        CancellationToken cancellation
    ) => new(new(await OperatorsDatabase.CheckAsync(given, needsSessions, cancellation), OnlyNode: false), null);
}
