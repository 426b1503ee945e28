using System.CommandLine;
using QorTrial.Application.Tables;
using QorTrial.Application.Wording;
using QorTrial.Domain;
using QorTrial.Domain.Instruments;
using QorTrial.Tables;

namespace QorTrial.Commands;

/// <summary>
/// <c>INSTRUMENT FILE</c> and their options, for every command that reads a table of answers with no server.
/// </summary>
internal sealed class TableArguments
{
    private readonly Argument<string> instrumentArgument = new("INSTRUMENT")
    {
        Description = "A built-in instrument's id, or a definition file.",
    };
    private readonly Argument<string> fileArgument = new("FILE")
    {
        Description = "The answers, one form a row, as CSV, Excel, SPSS or Stata; - for standard input.",
    };
    private readonly Option<string[]> setOption = new("--set")
    {
        HelpName = "KEY=VALUE",
        Description = "A setting of the instrument, such as missing=sum. [env: QORTRIAL_SET]",
    };
    private readonly Option<string?> mapOption = CommandLine.Setting(
        "--map",
        "FILE",
        "Other column names, shifted codes, reversed items and codes for a blank, in YAML."
    );
    private readonly Option<string?> wordingOption = CommandLine.Setting(
        "--wording",
        "FILE",
        "The instrument's wording, for a table with option labels in place of codes."
    );
    private readonly Dictionary<string, Option<string?>> tableOptions = [];

    public TableArguments(Command command)
    {
        foreach (var (name, value, description) in TableOptions.DescribedForData)
        {
            tableOptions[name] = CommandLine.Setting($"--{name}", value, description);
        }

        command.Arguments.Add(instrumentArgument);
        command.Arguments.Add(fileArgument);
        foreach (var option in (Option[])[setOption, mapOption, wordingOption, .. tableOptions.Values])
        {
            command.Options.Add(option);
        }
    }

    /// <summary>
    /// Opens the table, lets <paramref name="read"/> go through its rows unless the header has faults, and prints the
    /// notices and faults. Gives the exit code; print results only if that is 0.
    /// </summary>
    public async Task<int> ReadAsync(ParseResult parsed, Action<InstrumentTable> read, CancellationToken cancellation)
    {
        var (path, error) = (parsed.GetRequiredValue(fileArgument), parsed.InvocationConfiguration.Error);
        var options = TableOptions.ParseForData(name => parsed.ValueOf(tableOptions[name]));
        if (options.IsRefused)
        {
            return WrongUsage(error, $"--{options.Refusal}");
        }

        if (InstrumentOf(parsed.GetRequiredValue(instrumentArgument), error) is not { } instrument)
        {
            return 1;
        }

        foreach (
            var setting in parsed.GetValue(setOption) is { Length: > 0 } given
                ? given
                : Environment.GetEnvironmentVariable("QORTRIAL_SET")?.Split(',', StringSplitOptions.RemoveEmptyEntries)
                    ?? []
        )
        {
            var parts = setting.Split('=', 2, StringSplitOptions.TrimEntries);
            if (
                (
                    parts.Length < 2
                        ? $"Expected KEY=VALUE, not {Quote.Of(setting)}."
                        : instrument.FaultOfSetting(parts[0], parts[1])
                ) is
                { } fault
            )
            {
                return WrongUsage(error, $"--set: {fault}");
            }

            instrument = instrument.With(parts[0], parts[1]);
        }

        var map = parsed.ValueOf(mapOption) is { } mapPath
            ? UserFiles.ReadDefinition(mapPath, text => ColumnMap.Read(text, instrument), error)
            : ColumnMap.None;
        var wordings = parsed.ValueOf(wordingOption) is { } wordingPath
            ? await WordingAsync(wordingPath, instrument, error, cancellation)
            : [];
        if (map is null || wordings is null)
        {
            return 1;
        }

        await using var file = await OpenAsync(path, cancellation);
        using var table = new InstrumentTable(file, options.Value, TableLimits.Local, instrument, map, wordings);
        if (table.Table.Faults.Count == 0)
        {
            read(table);
        }

        return Report(path == "-" ? "standard input" : path, table.Table, error) ? 0 : 1;
    }

    private static int WrongUsage(TextWriter error, string cause)
    {
        error.WriteLine($"qortrial: {cause}");
        return 2;
    }

    private static Instrument? InstrumentOf(string name, TextWriter error)
    {
        var instrument = BuiltInInstruments.Find(name)
            ?? (
                Path.Exists(name)
                    ? UserFiles.ReadDefinition(name, InstrumentReader.Read, error)
                    : BuiltInInstruments.Find(TableReader.KeyOf(name))
                        ?? throw new CommandException(
                            $"{Quote.Of(name)} is neither a definition file nor a built-in instrument: "
                                + $"{string.Join(", ", BuiltInInstruments.Ids)}."
                        )
            );
        if (instrument?.Notice is { } notice)
        {
            error.WriteLine($"Notice for {instrument.Id}: {notice}");
        }

        return instrument;
    }

    private static async Task<FormWording[]?> WordingAsync(
        string path,
        Instrument instrument,
        TextWriter error,
        CancellationToken cancellation
    )
    {
        await using var file = await OpenAsync(path, cancellation);
        using var table = WordingFile.Open(file, new());
        var wording = WordingFile.Read(table, instrument);
        return Report(path, table, error) && wording is not null ? [wording] : null;
    }

    public static async Task<Stream> OpenAsync(string path, CancellationToken cancellation)
    {
        var stream = path == "-" ? Console.OpenStandardInput() : UserFiles.Open(path);
        if (stream.CanSeek)
        {
            return stream;
        }

        await using (stream)
        {
            // Reading a terminal or a pipe cannot be interrupted, so Ctrl+C leaves it behind.
            return (await Spool.CopyAsync(stream, TableLimits.Local, cancellation).WaitAsync(cancellation)).Value!;
        }
    }

    /// <summary>A table's notice, as a terminal shows it.</summary>
    public static string LineOf(string notice) =>
        CellWarnings.IsWarning(notice) ? $"warning: {notice[CellWarnings.Prefix.Length..]}" : $"note: {notice}";

    /// <summary>True if there were no faults.</summary>
    public static bool Report(string path, TableReader table, TextWriter error)
    {
        foreach (var line in table.Notices.Select(LineOf).Concat(table.Faults.Listed.Select(fault => fault.ToString())))
        {
            error.WriteLine($"{path}: {string.Concat(line.Select(letter => char.IsControl(letter) ? ' ' : letter))}");
        }

        return table.Faults.Count == 0;
    }
}
