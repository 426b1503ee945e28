using System.Text;
using QorTrial.Commands;
using QorTrial.Domain.Instruments;
using QorTrial.Domain.Protocols;
using QorTrial.Tests.LocalPostgres;

namespace QorTrial.Tests.Imports;

/// <summary>Runs <c>redcap draft</c> in a scratch folder, and reads what it wrote.</summary>
internal sealed class DraftFolder : IDisposable
{
    /// <summary>The API's names of the dictionary's columns.</summary>
    private static readonly string[] Columns =
    [
        "field_name",
        "form_name",
        "section_header",
        "field_type",
        "field_label",
        "select_choices_or_calculations",
        "field_note",
        "text_validation_type_or_show_slider_number",
        "text_validation_min",
        "text_validation_max",
        "identifier",
        "branching_logic",
        "required_field",
        "matrix_ranking",
        "field_annotation",
    ];

    private readonly Scratch scratch = new();
    private int runs;

    public string Printed { get; private set; } = "";

    private string Out => Path.Combine(scratch.Folder, $"draft{runs}");

    /// <summary>A row of a dictionary.</summary>
    public static string[] Row(
        string name,
        string type = "text",
        string label = "",
        string choices = "",
        string validation = "",
        string min = "",
        string max = "",
        string branching = "",
        string tags = "",
        string form = "main",
        string section = "",
        string note = "",
        string identifier = "",
        string required = "",
        string ranking = ""
    ) =>
        [
            name,
            form,
            section,
            type,
            label,
            choices,
            note,
            validation,
            min,
            max,
            identifier,
            branching,
            required,
            ranking,
            tags,
        ];

    /// <summary>A dictionary that has the record's id, and then these rows.</summary>
    public static string Csv(params IEnumerable<string[]> rows) =>
        string.Join(
            '\n',
            rows.Prepend(Row("record_id"))
                .Prepend(Columns)
                .Select(row => string.Join(',', row.Select(cell => $"\"{cell.Replace("\"", "\"\"")}\"")))
        );

    public void Dispose() => scratch.Dispose();

    public string Save(string name, string text) => Save(name, Encoding.UTF8.GetBytes(text));

    public string Save(string name, byte[] bytes)
    {
        File.WriteAllBytes(Path.Combine(scratch.Folder, name), bytes);
        return Path.Combine(scratch.Folder, name);
    }

    /// <summary>The command exits with 0 only if each protocol that it wrote passes the check.</summary>
    public async Task RunAsync(int code, params string[] arguments)
    {
        using var printed = new StringWriter();
        runs++;
        var exit = await CommandLine.RunAsync(["redcap", "draft", .. arguments, "--out", Out], printed, printed);
        Printed = printed.ToString();
        Assert.True(exit == code, Printed[Math.Max(0, Printed.Length - 3000)..]);
    }

    public async Task<Protocol> FormsOfAsync(IEnumerable<string[]> rows, params string[] arguments)
    {
        await RunAsync(0, [Save("dictionary.csv", Csv(rows)), "--forms", .. arguments]);
        return Protocols()[0];
    }

    public async Task<Item> ItemOfAsync(string[] row) => (await FormsOfAsync([row])).Instruments["main"].Items[1];

    public string Text(string name) => File.ReadAllText(Path.Combine(Out, name));

    public IEnumerable<string> ProtocolTexts() =>
        Directory.GetFiles(Out, "*.yaml").Order(StringComparer.Ordinal).Select(File.ReadAllText);

    public List<Protocol> Protocols() => [.. ProtocolTexts().Select(text => ProtocolReader.Read(text).Value)];

    /// <summary>What not-carried-over.txt says of a variable or a form.</summary>
    public string LossesOf(string name) =>
        string.Join(
            '\n',
            Text("not-carried-over.txt")
                .Split('\n')
                .Select(line => line.Split(": ", 2))
                .Where(parts => parts[0] == $"- {name}" || parts[0].EndsWith($".{name}", StringComparison.Ordinal))
                .Select(parts => parts[1])
        );
}
