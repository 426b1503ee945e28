using System.IO.Compression;
using System.Text;
using Npgsql;
using QorTrial.Application.Storage.Backups;
using QorTrial.Tests.LocalPostgres;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Faults;

public sealed class BackupTests
{
    private const string Objects = """
        select (select count(*) from pg_class where relnamespace::regnamespace::text in ('public', 'wolverine')) + (select count(*) from pg_proc where pronamespace = 'public'::regnamespace)
        """;

    private static string Stored => File.ReadAllText(StoredStudy.Newest);

    [Theory]
    [InlineData("empty", "is not a QorTrial backup")]
    [InlineData("table", "is not a QorTrial backup")]
    [InlineData("cut", "its end is missing")]
    [InlineData("cut zip", "is damaged")]
    [InlineData("changed", "does not match its checksum")]
    [InlineData("heading", "headings cannot be read")]
    [InlineData("newer", "written by a newer QorTrial")]
    public async Task A_file_that_is_no_whole_backup_is_refused_before_anything_is_made(string kind, string cause)
    {
        using var scratch = new Scratch();
        await File.WriteAllBytesAsync(
            scratch["file"],
            kind == "cut zip"
                ? Zip(Stored)[..5000]
                : Encoding.UTF8.GetBytes(
                    kind switch
                    {
                        "empty" => "",
                        "table" => "id,q1\n1,4\n",
                        "cut" => Stored[..Stored.LastIndexOf("sha256 ", StringComparison.Ordinal)],
                        "changed" => Stored.Replace("synthetic-2", "synthetic-4", StringComparison.Ordinal),
                        "heading" => Stored.Replace("\"columns\"", "\"colums\"", StringComparison.Ordinal),
                        _ => Stored.Replace("{\"format\":", "{\"format\":9", StringComparison.Ordinal),
                    }
                )
        );

        Assert.Contains(
            cause,
            Assert.Single((await Tool.RunAsync(1, "restore", scratch["file"], "--data", scratch["data"])).Split('\n'))
        );
        Assert.False(Directory.Exists(scratch["data"]));
    }

    [Fact]
    public void A_backup_may_be_zipped_or_have_passed_through_Windows() =>
        Assert.All([Zip(Stored), Encoding.UTF8.GetBytes("\uFEFF" + Stored.ReplaceLineEndings("\r\n"))], bytes =>
            Assert.Contains(
                "public.mt_events_sequence",
                StoreRestore.Inspect(new MemoryStream(bytes), default).Sequences.Keys
            )
        );

    [Fact]
    public async Task A_restore_by_an_ordinary_user_gives_back_every_row_and_overwrites_nothing()
    {
        using var scratch = new Scratch();
        await using var source = await StoredStudy.RestoreAsync(StoredStudy.Newest);
        await source.SqlAsync(
            "create table retired (id integer, note jsonb); insert into retired values (1, '[1]'), (2, null)"
        );
        var target = await OrdinaryUsersDatabaseAsync();

        await Tool.RunAsync(0, "backup", scratch["first"], "--db", source.ConnectionString);
        await Tool.RunAsync(0, "restore", scratch["first"], "--db", target);
        Assert.Contains("is not empty", await Tool.RunAsync(1, "restore", StoredStudy.Newest, "--db", target));
        Assert.Contains(
            "is not empty: it holds first",
            await Tool.RunAsync(1, "restore", StoredStudy.Newest, "--data", scratch.Folder)
        );
        Assert.Contains("overwrites nothing", await Tool.RunAsync(1, "backup", scratch["first"], "--db", target));
        Assert.Contains("no such folder", await Tool.RunAsync(1, "backup", scratch["none/second"], "--db", target));
        await Tool.RunAsync(0, "backup", scratch["second"], "--db", target);

        static IEnumerable<string> Rows(string file) =>
            File.ReadLines(file).Skip(2).SkipLast(1).Order(StringComparer.Ordinal);
        Assert.Equal(Rows(scratch["first"]), Rows(scratch["second"]));
        Assert.Equal(
            "True",
            await Scratch.QueryAsync(target, "select nextval('mt_events_sequence') > max(seq_id) from mt_events")
        );
        Assert.Equal(2, Directory.GetFileSystemEntries(scratch.Folder).Length);
        await Assert.ThrowsAsync<PostgresException>(() => Scratch.QueryAsync(target, "delete from mt_events"));
        await Assert.ThrowsAsync<PostgresException>(() =>
            Scratch.QueryAsync(
                target,
                "insert into mt_events (seq_id, id, stream_id, version, data, type) values (-1, gen_random_uuid(), 'none', 1, '{}', 'x')"
            )
        );
    }

    [Fact]
    public async Task Broken_chains_leave_the_database_empty_and_a_restore_that_was_cut_short_keeps_servers_out()
    {
        using var scratch = new Scratch();
        await using var source = await StoredStudy.RestoreAsync(StoredStudy.Newest);
        await source.TamperAsync(
            """update mt_events set data = data || '{"forged": true}' where type in ('form_corrected', 'person_joined')"""
        );
        await Tool.RunAsync(0, "backup", scratch["forged"], "--db", source.ConnectionString);
        var target = await OrdinaryUsersDatabaseAsync();

        var refusal = await Tool.RunAsync(1, "restore", scratch["forged"], "--db", target);
        Assert.All(["account/", "/participant/", "Nothing was restored"], part => Assert.Contains(part, refusal));
        Assert.Equal("0", await Scratch.QueryAsync(target, Objects));
        Assert.Contains("nothing to back up", await Tool.RunAsync(1, "backup", scratch["nothing"], "--db", target));

        Assert.Contains(
            "It was restored all the same",
            await Tool.RunAsync(1, "restore", scratch["forged"], "--db", target, "--keep-unverified")
        );
        Assert.Equal(
            "2",
            await Scratch.QueryAsync(target, "select count(*) from mt_events where data ->> 'forged' = 'true'")
        );

        await Scratch.QueryAsync(target, "create table qortrial_restoring ()");
        Assert.Contains(
            "run `qortrial restore` again",
            await Tool.RunAsync(1, "serve", "--db", target, "--urls", "http://127.0.0.1:0")
        );
        Assert.EndsWith("Their chains verify.", await Tool.RunAsync(0, "restore", StoredStudy.Newest, "--db", target));
    }

    private static async Task<string> OrdinaryUsersDatabaseAsync()
    {
        var database = new NpgsqlConnectionStringBuilder(await TestPostgres.NewDatabaseAsync());
        await Scratch.QueryAsync(
            database.ConnectionString,
            $"create role {database.Database} login password 'owner'; alter database {database.Database} owner to {database.Database}"
        );
        (database.Username, database.Password) = (database.Database, "owner");
        return database.ConnectionString;
    }

    private static byte[] Zip(string text)
    {
        using var bytes = new MemoryStream();
        using (var zip = new GZipStream(bytes, CompressionLevel.Fastest))
        {
            zip.Write(Encoding.UTF8.GetBytes(text));
        }

        return bytes.ToArray();
    }
}
