using System.Security.Cryptography;
using System.Text;
using System.Text.Json;

namespace QorTrial.Application.Storage.Backups;

/// <summary>A backup's second line. Every later program must be able to read it.</summary>
/// <param name="Sequences">The last value of each, by its quoted name.</param>
public sealed record BackupHeader(
    StoreVersion Store,
    DateTimeOffset TakenAt,
    string Postgres,
    IReadOnlyDictionary<string, long> Sequences
);

/// <summary>The line that stands before a table's rows.</summary>
/// <param name="Columns">Names and types, in the order of the rows' fields.</param>
internal sealed record BackupTable(string Schema, string Name, OrderedDictionary<string, string> Columns)
{
    public static string Quote(string identifier) =>
        $"\"{identifier.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    public string Quoted() => $"{Quote(Schema)}.{Quote(Name)}";

    public string WithColumns() => $"{Quoted()} ({string.Join(", ", Columns.Keys.Select(Quote))})";
}

/// <summary>
/// A backup is lines of UTF-8: a title, a header, each table with its rows in the text form of COPY, and the SHA-256 of
/// all those lines. That form is the same in every version of PostgreSQL, and escapes line ends.
/// </summary>
internal static class BackupFormat
{
    public const string Title = "QorTrial backup";
    public const string EndOfRows = @"\.";
    public const string ChecksumPrefix = "sha256 ";

    /// <summary>
    /// Makes values read and write the same whatever the server's defaults, and lets a long copy finish.
    /// </summary>
    public const string SessionSettings = """
        set datestyle = 'ISO, YMD'; set intervalstyle = postgres; set timezone = 'UTC'; set bytea_output = hex; set extra_float_digits = 3;
        set statement_timeout = 0; set idle_in_transaction_session_timeout = 0; set row_security = off
        """;

    /// <summary>
    /// QorTrial's tables and sequences, as <c>c</c> in the schema <c>n</c>. Those of extensions are not among them.
    /// </summary>
    public const string OwnRelations = """
        pg_class c join pg_namespace n on n.oid = c.relnamespace
        where (n.nspname in ('public', 'wolverine') or starts_with(n.nspname, 'qortrial_')) and c.relkind in ('r', 'S')
          and not exists (select from pg_depend d where d.classid = 'pg_class'::regclass and d.objid = c.oid and d.deptype = 'e')
        """;

    public static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    public static byte[] AddLine(this IncrementalHash checksum, string line)
    {
        var bytes = Encoding.UTF8.GetBytes(line + "\n");
        checksum.AppendData(bytes);
        return bytes;
    }

    public static string LastLine(this IncrementalHash checksum) =>
        ChecksumPrefix + Convert.ToHexStringLower(checksum.GetCurrentHash());
}
