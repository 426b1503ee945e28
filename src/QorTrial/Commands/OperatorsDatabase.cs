using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography;
using Npgsql;
using QorTrial.Store.Database;

namespace QorTrial.Commands;

/// <summary>Checks that the database in <c>--db</c> can be reached, and is one that QorTrial can work with.</summary>
internal static class OperatorsDatabase
{
    /// <summary>Gives the connection string to use from then on.</summary>
    /// <param name="needsSessions">True for a command that holds locks or listens between its transactions.</param>
    public static async Task<string> CheckAsync(string given, bool needsSessions, CancellationToken cancellation)
    {
        try
        {
            var settings = PostgresUrl.Split(given) is { } parameters
                ? LibpqParameters.ToSettings(parameters)
                : new(given);

            // Npgsql takes this setting only to choose among several hosts. A single one is checked here instead.
            var target = settings.Host?.Contains(',') == true ? null : settings.TargetSessionAttributes;
            if (target is not null)
            {
                settings.Remove("Target Session Attributes");
            }

            Task<NpgsqlConnection> ConnectAsync() =>
                ServerPresence.ConnectAsync(new(settings.ConnectionString, OnlyNode: false), cancellation);

            await using var connection = await ConnectAsync();
            if (await FaultOfAsync(connection, target, cancellation) is { } fault)
            {
                throw new CommandException(fault);
            }

            if (needsSessions && await PoolerCheck.SharesSessionsAsync(connection, ConnectAsync, cancellation))
            {
                throw new CommandException(
                    "--db leads to a pooler in transaction or statement mode, which breaks QorTrial's locks and "
                        + "notifications. Use the database's direct address, or a pooler in session mode."
                );
            }

            return settings.ConnectionString;
        }
        catch (Exception failure) when (failure is ArgumentException or FormatException or KeyNotFoundException)
        {
            throw new CommandException(
                "--db is not a connection string such as Host=localhost;Database=qortrial;Username=qortrial. "
                    + $"{failure.Message}"
            );
        }
        catch (Exception failure)
            when (failure
                    is NpgsqlException
                        or SocketException
                        or CryptographicException
                        or IOException
                        or UnauthorizedAccessException
            )
        {
            var advice =
                failure.InnerException is AuthenticationException
                    ? ". Check the server's certificate against the host's name, sslmode and sslrootcert."
                    : "";
            throw new CommandException($"Cannot connect to --db: {failure.Message}{advice}");
        }
    }

    private static async Task<string?> FaultOfAsync(
        NpgsqlConnection connection,
        string? target,
        CancellationToken cancellation
    )
    {
        await using var check = new NpgsqlCommand(
            """
            select current_setting('server_encoding'),
                has_schema_privilege('public', 'create') and has_database_privilege(current_database(), 'create'),
                current_setting('transaction_read_only')::boolean, pg_is_in_recovery()
            """,
            connection
        );
        await using var row = await check.ExecuteReaderAsync(cancellation);
        await row.ReadAsync(cancellation);
        var (version, encoding, mayCreate) = (connection.PostgreSqlVersion.Major, row.GetString(0), row.GetBoolean(1));
        var (readOnly, standby) = (row.GetBoolean(2), row.GetBoolean(3));
        var isTarget = target switch
        {
            "read-write" => !readOnly,
            "read-only" => readOnly,
            "primary" => !standby,
            "standby" => standby,
            _ => true,
        };
        return version < 15 ? $"--db is PostgreSQL {version}; 15 or later is needed."
            : encoding != "UTF8" ? $"--db has the encoding {encoding}; create the database with ENCODING 'UTF8'."
            : !mayCreate ? "The user in --db may not create tables and schemas; make that user the database's owner."
            : !isTarget ? $"The server in --db is not {target}, which its target_session_attrs asks for."
            : null;
    }
}
