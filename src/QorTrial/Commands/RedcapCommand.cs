using System.CommandLine;
using System.Text;
using NodaTime;
using QorTrial.Application.Imports.Redcap;
using QorTrial.Application.Tables;
using QorTrial.Application.Wording;
using QorTrial.Domain;
using QorTrial.Domain.Protocols;

namespace QorTrial.Commands;

/// <summary><c>redcap draft DICTIONARY</c>: protocols and wording from a REDCap project, with no server.</summary>
internal sealed class RedcapCommand
{
    private const string NotesFile = "not-carried-over.txt";

    private readonly Argument<string> dictionary = new("DICTIONARY")
    {
        Description = "The project's data dictionary, or its XML.",
    };
    private readonly Option<bool> forms = CommandLine.Switch(
        "--forms",
        "Draft each form as a form, with all of its variables and their logic, in place of an instrument."
    );
    private readonly Option<string?> project = CommandLine.Setting(
        "--project",
        "FILE",
        "The project's XML, for its events, day offsets, windows, repeats and data access groups."
    );
    private readonly Option<string?> export = CommandLine.Setting(
        "--export",
        "FILE",
        "An export of its records, for the names of its data access groups. With --forms, also for its events and repeats."
    );
    private readonly Option<string?> repeats = CommandLine.Setting(
        "--repeats",
        "FILE",
        "REDCap's list of the project's repeating instruments and events, for --forms."
    );
    private readonly Option<string?> folder = CommandLine.Setting(
        "--out",
        "DIR",
        "Where the files go; redcap-draft by default. None is overwritten."
    );
    private readonly Option<string?> id = CommandLine.Setting(
        "--id",
        "ID",
        "The study's id; by default it follows the project's title."
    );
    private readonly Option<string?> zone = CommandLine.Setting(
        "--time-zone",
        "ZONE",
        "The IANA time zone of the sites, such as Europe/Rome."
    );
    private readonly Option<string?> language = CommandLine.Setting(
        "--language",
        "TAG",
        "The language of the labels; en by default."
    );
    private readonly Option<string?> encoding = CommandLine.Setting(
        "--encoding",
        "NAME",
        "The encoding of a dictionary or an export that is not Unicode."
    );

    public static Command Create()
    {
        var self = new RedcapCommand();
        var draft = new Command(
            "draft",
            "Draft a protocol with its forms, or its instruments and their wording, and list what could not be carried over."
        )
        {
            self.dictionary,
            self.forms,
            self.project,
            self.export,
            self.repeats,
            self.folder,
            self.id,
            self.zone,
            self.language,
            self.encoding,
        };
        draft.SetAction(self.Draft);
        return new Command("redcap", "Bring a REDCap project over, with no server.") { draft };
    }

    private static T? ReadTable<T>(
        string path,
        Func<Stream, TableReader> open,
        Func<TableReader, T> read,
        TextWriter error
    )
        where T : class
    {
        using var file = UserFiles.Open(path);
        using var table = file.CanSeek ? open(file) : throw new CommandException($"{path}: Give a file, not a pipe.");
        var value = read(table);
        return TableArguments.Report(path, table, error) ? value : null;
    }

    private static ProjectDesign ReadProject(string path)
    {
        using var file = UserFiles.Open(path);
        var design = ProjectDesign.Read(file);
        return design.IsRefused
            ? throw new CommandException($"{path}: {design.Refusal.Faults[0].Message}")
            : design.Value;
    }

    private static bool IsXml(string path)
    {
        using var file = UserFiles.Open(path);
        using var text = new StreamReader(file);
        var start = new char[256];
        return file.CanSeek && start.AsSpan(0, text.ReadBlock(start)).TrimStart() is ['<', '?' or '!' or 'O', ..];
    }

    private static void Write(Dictionary<string, string> files)
    {
        if (files.Keys.FirstOrDefault(Path.Exists) is { } taken)
        {
            throw new CommandException($"{taken} exists, and nothing was written. Name another folder with --out.");
        }

        foreach (var (path, text) in files)
        {
            try
            {
                Directory.CreateDirectory(Path.GetDirectoryName(path)!);

                // People edit wording in Excel, which garbles other scripts unless the file has a byte order mark.
                var isMarked = path.EndsWith(".csv", StringComparison.Ordinal) && !Ascii.IsValid(text);
                File.WriteAllText(path, text, new UTF8Encoding(isMarked));
            }
            catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
            {
                throw new CommandException($"{path} cannot be written. {failure.Message}");
            }
        }
    }

    private int Draft(ParseResult parsed)
    {
        var (output, error) = (parsed.InvocationConfiguration.Output, parsed.InvocationConfiguration.Error);
        var (options, tag) = (
            TableOptions.Parse(name => name == "encoding" ? parsed.ValueOf(encoding) : null),
            LanguageTag.Parse(parsed.ValueOf(language) ?? "en")
        );
        var unknownZone =
            parsed.ValueOf(zone) is { } named && DateTimeZoneProviders.Tzdb.GetZoneOrNull(named) is null
                ? Refusal.Invalid("time-zone", $"Expected an IANA name such as Europe/Rome, not {Quote.Of(named)}.")
                : null;
        var needsForms =
            parsed.ValueOf(repeats) is not null && !parsed.IsOn(forms)
                ? Refusal.Invalid("repeats", "Only forms can repeat. Add --forms.")
                : null;
        if ((options.Refusal ?? tag.Refusal ?? unknownZone ?? needsForms) is { } wrong)
        {
            error.WriteLine($"qortrial: --{wrong}");
            return 2;
        }

        var (variables, design) = ReadDesign(parsed, options.Value!);
        var settings = variables is null ? null : ReadSettings(parsed, options.Value!, variables, tag.Value!);
        if (variables is null || settings is null)
        {
            return 1;
        }

        var draft = new ProjectDraft(variables, design, settings);
        var summary = settings.Forms is null
            ? ProjectNotes.AddedByForms(variables)
            : $"{draft.Whole:N0} of {variables.Count:N0} variables ({1000L * draft.Whole / variables.Count / 10m:0.0}%) are whole: "
                + "the same name, type, codes, branching logic and formula, and required, hidden or identifying as before.";
        var notes = $"Not carried over:\n{string.Concat(draft.Notes.Select(note => $"- {note}\n"))}";
        if (settings.Forms is null && draft.Wordings.Count == 0)
        {
            error.Write(notes);
            throw new CommandException(
                "No form has a coded or numeric variable, so there is nothing to schedule. Nothing was written. "
                    + summary
            );
        }

        var root = parsed.ValueOf(folder) ?? "redcap-draft";
        var files = draft
            .Protocols.Concat(
                draft.Wordings.Select(file => KeyValuePair.Create(Path.Combine("wording", file.Key), file.Value))
            )
            .Append(new(NotesFile, notes))
            .ToDictionary(file => Path.GetFullPath(Path.Combine(root, file.Key)), file => file.Value);
        Write(files);
        output.Write($"{string.Concat(files.Keys.Select(path => $"Wrote {path}\n"))}\n{notes}\n{summary}\n");

        // A project can pass a protocol's limits. Its draft is then still the place to start from.
        List<Protocol> protocols =
        [
            .. draft
                .Protocols.Keys.Select(name => UserFiles.ReadProtocol(Path.Combine(root, name), error))
                .OfType<Protocol>(),
        ];
        if (protocols.Count < draft.Protocols.Count)
        {
            return 1;
        }

        output.Write(settings.Forms is null ? "" : RedcapSteps.Of(protocols, variables, parsed.ValueOf(export)));
        return 0;
    }

    /// <summary>The variables are null after their faults have been printed.</summary>
    private (IReadOnlyList<Variable>? Variables, ProjectDesign Design) ReadDesign(
        ParseResult parsed,
        TableOptions options
    )
    {
        var (path, xml) = (parsed.GetRequiredValue(dictionary), parsed.ValueOf(project));
        if (!IsXml(path))
        {
            var error = parsed.InvocationConfiguration.Error;
            var variables = ReadTable(
                path,
                file => DictionaryFile.Open(file, options),
                table => DictionaryFile.Read(table, parsed.IsOn(forms)),
                error
            );
            return (variables, variables is null || xml is null ? ProjectDesign.None : ReadProject(xml));
        }

        var design = ReadProject(path);
        return design.Variables.Count == 0
            ? throw new CommandException($"{path}: This XML has none of REDCap's variables. Give the data dictionary.")
            : (design.Variables, xml is null ? design : ReadProject(xml));
    }

    /// <summary>With what an export and a list of repeats add. Null after their faults have been printed.</summary>
    private DraftSettings? ReadSettings(
        ParseResult parsed,
        TableOptions options,
        IReadOnlyList<Variable> variables,
        string tag
    )
    {
        FormUse? Read(
            Option<string?> option,
            Func<Stream, TableOptions, TableReader> open,
            Func<TableReader, FormUse> read
        ) =>
            parsed.ValueOf(option) is { } path
                ? ReadTable(path, file => open(file, options), read, parsed.InvocationConfiguration.Error)
                : new();

        var groups = new SortedSet<string>(StringComparer.Ordinal);
        var exported = Read(export, ProjectDraft.OpenExport, table => FormUse.OfExport(table, variables, groups));
        var listed = Read(repeats, FormUse.OpenRepeats, FormUse.OfRepeats);
        return exported is null || listed is null
            ? null
            : new(parsed.ValueOf(id), parsed.ValueOf(zone), tag, [.. groups])
            {
                Forms = parsed.IsOn(forms) ? exported.And(listed) : null,
            };
    }
}
