using System.Reflection;
using System.Text.RegularExpressions;

namespace QorTrial.Tests.Layers;

/// <summary>
/// The rules of docs/architecture.md. Project references already keep the projects themselves in order.
/// </summary>
public sealed partial class LayerTests
{
    /// <summary>The types that may read participants without a caller's scope, each with its reason.</summary>
    private static readonly Dictionary<string, string> UnscopedReaders = new()
    {
        ["AccessLog"] = "reads the streams of accounts, for admins",
        ["Courier"] = "sends reminders, with no caller",
        ["NoticeDueHandler"] = "is a timer, with no caller",
        ["Sittings"] = "serves a link, whose token stands for one participant",
        ["SiteParticipants"] = "checks an amendment within its transaction, and finds those whom it reaches",
        ["IdCorrections"] = "leads from a past id to the present one, which the reader then checks",
        ["TrialSeed"] = "finds how far the demo's history has got, and does the work of its timers",
        ["ZoneTimers"] = "sets the timers that new time zone rules have moved, with no caller",
        ["Redactor"] = "changes events as they are stored",
        ["TextSearch"] = "finds the texts to redact",
        ["Seals"] = "hashes the whole history",
        ["StoreCheck"] = "verifies the whole history",
        ["ReplayCheck"] = "compares the views with the whole history",
    };

    [Fact]
    public void The_source_of_every_type_is_found() => Assert.Empty(Product.TypesWithoutSource);

    /// <summary>
    /// At each level of a project, a folder counts with all that is below it, and the level's own files count as one
    /// more.
    /// </summary>
    [Theory]
    [InlineData("QorTrial.Store")]
    [InlineData("QorTrial.Trial")]
    [InlineData("QorTrial.Application")]
    [InlineData("QorTrial.Web")]
    public void No_folders_depend_on_each_other(string project)
    {
        var uses = Product
            .Uses.Where(use =>
                use.From.Project == project && use.To.Project == project && !use.From.Path.SequenceEqual(use.To.Path)
            )
            .ToLookup(FoldersOf);
        var next = uses.ToLookup(between => between.Key.From, between => between.Key.To);

        bool Reaches(string from, string to, HashSet<string> seen) =>
            from == to || (seen.Add(from) && next[from].Any(folder => Reaches(folder, to, seen)));

        var onCycles = uses.Where(between => Reaches(between.Key.To, between.Key.From, []))
            .Select(between => $"{between.Key.From} -> {between.Key.To}, as {between.First()}")
            .ToList();
        Assert.NotEmpty(uses);
        Assert.True(onCycles.Count == 0, $"These dependencies lie on a cycle:\n{string.Join('\n', onCycles)}");
    }

    [Theory]
    [InlineData("QorTrial.Domain", "FluentValidation NodaTime Parlot YamlDotNet")]
    [InlineData("QorTrial.Statistics", "MathNet.Numerics")]
    [InlineData("QorTrial.Tables", "ExcelDataReader ExcelNumberFormat NodaTime QorTrial.Domain")]
    public void The_pure_projects_use_no_database_and_no_web(string project, string allowed) =>
        Assert.Equal(
            allowed.Split(' '),
            Assembly
                .Load(project)
                .GetReferencedAssemblies()
                .Select(used => used.Name)
                .Where(name => !name.StartsWith("System", StringComparison.Ordinal))
                .Order(StringComparer.Ordinal)
        );

    [Fact]
    public void The_store_knows_nothing_of_studies_and_participants()
    {
        // The JSON of events has to know the domain's kinds of value, and a point in the history tells its time in
        // words.
        string[] values =
        [
            "Dates",
            "FieldValue",
            "FreeText",
            "Moment",
            "NamedValues",
            "Outcome",
            "ProtocolWords",
            "Refusal",
        ];

        Assert.Empty(
            Product
                .Uses.Where(use =>
                    use.From.Project == "QorTrial.Store"
                    && use.To.Project != "QorTrial.Store"
                    && use.To.Path is not ["QorTrial.Domain", "Events"]
                    && !values.Contains(use.To.Name)
                )
                .Select(use => use.ToString())
                .Distinct()
        );
    }

    [Fact]
    public void Only_the_store_names_the_tables_of_Marten_and_Wolverine() =>
        Assert.Equal(
            ["QorTrial.Store"],
            Product
                .Files.Where(file => LibraryTable().IsMatch(file.Value))
                .Select(file => file.Key.Split('/')[0])
                .Distinct()
        );

    [Fact]
    public void Only_the_write_path_and_previews_decide_commands() =>
        Assert.Equal(
            ["FormPages", "ParticipantChange", "ParticipantEffect"],
            UsersOf(use => use is { From.Project: not "QorTrial.Domain", To.Name: "Casebook", Member: "Handle" })
        );

    [Fact]
    public void Only_the_write_path_makes_a_change_of_a_participant() =>
        Assert.Equal(["WritePath"], UsersOf(use => use is { To.Name: "ParticipantChange", Member: ".ctor" }));

    /// <summary>
    /// If this fails for something that has a caller, read through ParticipantReader, ViewReader or EventReader.
    /// </summary>
    [Fact]
    public void Whatever_has_a_caller_reads_participants_through_the_read_path() =>
        Assert.Equal(
            UnscopedReaders.Keys.Order(StringComparer.Ordinal),
            UsersOf(use =>
                use.From.Project is not ("QorTrial.Store" or "QorTrial.Trial")
                && (use.To.Name, use.Member)
                    is
                        ("ParticipantStreams", not (null or ".ctor"))
                        or
                        ("EventRows" or "StreamReads" or "StreamIndex" or "RowChecks", _)
                        or
                        ("Streams", "OfParticipant" or "Within")
                        or
                        ("TrailQuery", "OfWholeStudy")
            )
        );

    private static IEnumerable<string> UsersOf(Func<Use, bool> which) =>
        Product.Uses.Where(which).Select(use => use.From.Name).Distinct().Order(StringComparer.Ordinal);

    /// <summary>The two folders at the level where the paths part.</summary>
    private static (string From, string To) FoldersOf(Use use)
    {
        var shared = use.From.Path.Zip(use.To.Path).TakeWhile(pair => pair.First == pair.Second).Count();
        string Name(string[] path) =>
            path.Length > shared ? string.Join('/', path[..(shared + 1)]) : $"{string.Join('/', path)}/*.cs";
        return (Name(use.From.Path), Name(use.To.Path));
    }

    [GeneratedRegex(@"\b(mt|wolverine)_[a-z]")]
    private static partial Regex LibraryTable();
}
