using System.CommandLine;
using System.Net.Sockets;
using Npgsql;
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
            ? ConnectAsync(connection, cancellation)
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
    public static Task<Database> JoinOrOpenAsync(ParseResult parsed, CancellationToken cancellation) =>
        ConnectionOf(parsed) is null && PrivatePostgres.ConnectionStringOfRunning(FolderOf(parsed)) is { } running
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

    private static async Task<Database> ConnectAsync(string given, CancellationToken cancellation)
    {
        try
        {
            var settings = new NpgsqlConnectionStringBuilder(FromUrl(given) ?? given);
            await using var connection = new NpgsqlConnection(
                new NpgsqlConnectionStringBuilder(settings.ConnectionString) { Pooling = false }.ConnectionString
            );
            await connection.OpenAsync(cancellation);
            await using var check = new NpgsqlCommand(
                "select current_setting('server_encoding'), has_schema_privilege('public', "
                    + "'create') and has_database_privilege(current_database(), 'create')",
                connection
            );
            await using var row = await check.ExecuteReaderAsync(cancellation);
            await row.ReadAsync(cancellation);
            return connection.PostgreSqlVersion.Major < 15
                    ? throw new CommandException(
                        $"--db is PostgreSQL {connection.PostgreSqlVersion.Major}; 15 or later is needed."
                    )
                : row.GetString(0) != "UTF8"
                    ? throw new CommandException(
                        $"--db has the encoding {row.GetString(0)}; create the database with ENCODING 'UTF8'."
                    )
                : !row.GetBoolean(1)
                    ? throw new CommandException(
                        "The user in --db may not create tables and schemas; make that user the database's owner."
                    )
                : new(new(settings.ConnectionString, OnlyNode: false), null);
        }
        catch (Exception failure) when (failure is ArgumentException or FormatException or KeyNotFoundException)
        {
            throw new CommandException(
                "--db is not a connection string such as Host=localhost;Database=qortrial;Username=qortrial. "
                    + $"{failure.Message}"
            );
        }
        catch (Exception failure) when (failure is NpgsqlException or SocketException)
        {
            throw new CommandException($"Cannot connect to --db: {failure.Message}");
        }
    }

    private static string? FromUrl(string text)
    {
        if (!Uri.TryCreate(text, UriKind.Absolute, out var url) || url.Scheme is not ("postgres" or "postgresql"))
        {
            return null;
        }

        var login = Array.ConvertAll(url.UserInfo.Split(':', 2), Uri.UnescapeDataString);
        var settings = new NpgsqlConnectionStringBuilder
        {
            Host = url.IdnHost,
            Port = url.Port > 0 ? url.Port : NpgsqlConnection.DefaultPort,
            Database = Uri.UnescapeDataString(url.AbsolutePath.TrimStart('/')),
            Username = login[0],
            Password = login.ElementAtOrDefault(1),
        };
        foreach (var (name, value) in Microsoft.AspNetCore.WebUtilities.QueryHelpers.ParseQuery(url.Query))
        {
            settings[name] =
                name == "sslmode" ? value.ToString().Replace("-", "", StringComparison.Ordinal) : value.ToString();
        }

        return settings.ConnectionString;
    }
}
