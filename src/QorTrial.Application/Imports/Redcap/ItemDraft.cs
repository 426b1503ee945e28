using static QorTrial.Application.Imports.Redcap.DraftText;

namespace QorTrial.Application.Imports.Redcap;

/// <summary>One variable as an item of a form, and what it lost on the way.</summary>
internal sealed class ItemDraft(Variable variable, string id)
{
    /// <summary>In the order in which they are written, so that the long texts come last.</summary>
    private static readonly string[] Order =
    [
        "type",
        "as",
        "format",
        "pattern",
        "min",
        "max",
        "expect",
        "required",
        "hidden",
        "readOnly",
        "identifying",
        "showIf",
        "formula",
        "section",
        "label",
        "help",
        "options",
    ];

    private readonly Dictionary<string, string> keys = new() { ["type"] = "text" };
    private readonly List<string> losses = [];

    public Variable Variable => variable;

    public string Id => id;

    public string Type
    {
        get => keys["type"];
        set => keys["type"] = value;
    }

    /// <summary>
    /// True while it has the variable's name, type, codes, branching logic and formula, and is required, hidden and an
    /// identifier exactly if the variable is.
    /// </summary>
    public bool IsWhole { get; private set; } = true;

    public IEnumerable<string> Notes => losses.Select(loss => $"{variable.Form}.{variable.Name}: {loss}");

    /// <summary>
    /// Limits that are other variables, each as an expression that should hold and the words of its query.
    /// </summary>
    public List<(string Require, string Text)> Checks { get; } = [];

    public string Yaml =>
        $"{{ id: {Quoted(id)}, {string.Join(", ", Order.Where(Has).Select(key => $"{key}: {keys[key]}"))} }}";

    public bool Has(string key) => keys.ContainsKey(key);

    /// <param name="yaml">Null leaves the key out.</param>
    public void Set(string key, string? yaml)
    {
        if (yaml is not null)
        {
            keys[key] = yaml;
        }
    }

    public void Flag(string key, bool isOn) => Set(key, isOn ? "true" : null);

    /// <summary>A loss that leaves the item whole.</summary>
    public void Note(string loss) => losses.Add(loss);

    /// <summary>A loss after which the item is not whole.</summary>
    public void Lose(string loss)
    {
        IsWhole = false;
        Note(loss);
    }

    /// <summary>
    /// Takes out a key that a protocol cannot have, for that reason. False if there is none to take out.
    /// </summary>
    /// <param name="key">Null if the item as a whole is at fault, which leaves it as bare text.</param>
    public bool Remove(string? key, string cause)
    {
        if (key is null or "type")
        {
            var more = Array.FindAll(Order, known =>
                known is not ("type" or "label" or "identifying") && keys.Remove(known)
            );
            (var before, Type) = (Type, "text");
            Lose($"all but its label. It is a text item. {cause}");
            return more.Length > 0 || before != Type;
        }

        if (!keys.Remove(key))
        {
            return false;
        }

        Action<string> report = key is "showIf" or "formula" or "options" or "required" or "hidden" or "identifying"
            ? Lose
            : Note;
        Type = key == "options" ? "text" : Type;
        report(
            key switch
            {
                "showIf" => $"its branching logic, so it is always shown. {cause}",
                "formula" => $"its calculation, so its value is typed in. {cause}",
                "options" => $"its options. It is a text item. {cause}",
                "min" or "max" or "expect" => $"its limits. {cause}",
                _ => $"the key '{key}'. {cause}",
            }
        );
        return true;
    }
}
