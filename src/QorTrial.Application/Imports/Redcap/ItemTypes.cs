using System.Text.RegularExpressions;
using static QorTrial.Application.Imports.Redcap.DraftText;
using static QorTrial.Domain.Forms.Reading.FormItemReader;

namespace QorTrial.Application.Imports.Redcap;

/// <summary>What answers an item takes, by its variable's field type, validation and options.</summary>
internal static partial class ItemTypes
{
    /// <summary>None is stricter than REDCap, so that every value of an export fits.</summary>
    private static readonly Dictionary<string, string> Patterns = new()
    {
        ["alpha_only"] = "[A-Za-z]+",
        ["mrn_10d"] = "[0-9]{10}",
        ["mrn_generic"] = "[A-Za-z0-9_-]+",
        ["postalcode_australia"] = "[0-9]{4}",
        ["postalcode_canada"] = "[A-Za-z][0-9][A-Za-z] *[0-9][A-Za-z][0-9]",
        ["postalcode_french"] = "[0-9]{5}",
        ["postalcode_germany"] = "[0-9]{5}",
        ["ssn"] = "[0-9]{3}-[0-9]{2}-[0-9]{4}",
        ["time_mm_ss"] = "[0-9]{1,2}:[0-5][0-9]",
        ["vmrn"] = "[0-9]{4,9}",
        ["zipcode"] = "[0-9]{5}(-[0-9]{4})?",
    };

    /// <param name="labelOf">Reduces an option's label to text.</param>
    public static void Set(ItemDraft item, ActionTags tags, Func<string, string> labelOf)
    {
        var variable = item.Variable;
        switch (variable.Type)
        {
            case "radio" or "dropdown" or "select" or "checkbox":
                SetOptions(item, tags, labelOf);
                break;
            case "text" when variable.Validation.Length == 0 && Ontology().IsMatch(variable.Choices):
                item.Note(
                    $"its look-up in {Domain.Quote.Of(variable.Choices)}. It is a text item that holds the code."
                );
                break;
            case "text":
                SetValidated(item, variable.Validation);
                break;
            case "sql":
                item.Note("its list, which an SQL query fills. It is a text item that holds the code.");
                break;
            case "file":
                item.Lose(
                    $"the {(variable.Validation == "signature" ? "signature" : "uploaded file")}. "
                        + "It is a text item that holds the file's name."
                );
                break;
            case var other when PlainTypeOf(other) is { } type:
                item.Type = type;
                item.Set("as", other == "slider" ? "slider" : null);
                break;
            default:
                item.Lose(
                    $"its type, {Domain.Quote.Of(variable.Type)}, which REDCap does not have. It is a text item."
                );
                break;
        }
    }

    private static string? PlainTypeOf(string type) =>
        type switch
        {
            "notes" or "textarea" => "note",
            "yesno" or "truefalse" => "boolean",
            "descriptive" => "display",
            "calc" => "number",
            "slider" => "integer",
            _ => null,
        };

    private static void SetValidated(ItemDraft item, string validation)
    {
        if (Validation().Match(validation) is { Success: true } known)
        {
            item.Type = known.Groups.Values.Skip(1).First(group => group.Success).Name;
        }
        else if (validation is "email" or "phone" or "phone_australia" or "phone_uk")
        {
            item.Set("format", validation.Split('_')[0]);
        }
        else if (Patterns.TryGetValue(validation, out var pattern))
        {
            item.Set("pattern", Quoted(pattern));
        }
        else if (validation.Length > 0)
        {
            item.Note(
                $"its validation, {Domain.Quote.Of(validation)}, which is not one of REDCap's own. It takes any text."
            );
        }
    }

    private static void SetOptions(ItemDraft item, ActionTags tags, Func<string, string> labelOf)
    {
        var (choices, isBoxes) = (item.Variable.Choices, item.Variable.Type == "checkbox");

        // The columns of an export do not tell the boxes A and a apart.
        var options = new OrderedDictionary<string, string>(
            isBoxes ? StringComparer.OrdinalIgnoreCase : StringComparer.Ordinal
        );
        var entries = choices.Contains('|', StringComparison.Ordinal)
            ? choices.Split('|')
            : BreakBeforeCode().Split(choices);
        foreach (var parts in entries.Select(entry => entry.Split(',', 2)))
        {
            var (code, label) = (Clean(parts[0]).Replace('\n', ' ').Trim(), labelOf(parts[^1]));
            if (code.Length is 0 or > LongestCode)
            {
                if (code.Length + label.Length > 0)
                {
                    item.Lose(
                        $"the option {Domain.Quote.Of(label)}, whose code is {(code.Length == 0 ? "blank" : "too long")}."
                    );
                }
            }
            else if (!options.TryAdd(code, label.Length > 0 ? label : code) && options[code] != label)
            {
                item.Note(
                    $"the option {Domain.Quote.Of(label)}, since an earlier one has its code, {Domain.Quote.Of(code)}."
                );
            }
        }

        if (options.Count is 0 or > MostOptions)
        {
            item.Lose(
                $"its options, of which it has {options.Count:N0} where an item takes 1 to {MostOptions:N0}. It is a text item."
            );
            return;
        }

        HashSet<string> CodesOf(string tag)
        {
            var codes = (tags.Take(tag) ?? "").Split(
                ',',
                StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries
            );
            if (Array.Find(codes, code => !options.ContainsKey(code)) is { } unknown)
            {
                item.Note($"@{tag} for {Domain.Quote.Of(unknown)}, which is none of its codes.");
            }

            return new(codes, options.Comparer);
        }

        var (retired, alone) = (CodesOf("HIDECHOICE"), isBoxes ? CodesOf("NONEOFTHEABOVE") : []);
        var written = options.Select(option =>
            $"{{ code: {Quoted(option.Key)}, label: {Quoted(option.Value, LongestLabel)}"
            + $"{(retired.Contains(option.Key) ? ", retired: true" : "")}{(alone.Contains(option.Key) ? ", alone: true" : "")} }}"
        );
        item.Type = isBoxes ? "choices" : "choice";
        item.Set("options", $"[{string.Join(", ", written)}]");
    }

    /// <summary>Each group is named for the type that it gives.</summary>
    [GeneratedRegex(
        """
            ^( (?<integer> int(eger)? )
             | (?<number> float | number (_[0-9]dp)? (_comma_decimal)? )
             | (?<date> date (_ymd|_mdy|_dmy)? )
             | (?<datetime> datetime (_seconds)? (_ymd|_mdy|_dmy)? )
             | (?<time> time (_hh_mm_ss)? ) )\z
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Validation();

    [GeneratedRegex(@"^[\w-]+:\S+\z")]
    private static partial Regex Ontology();

    /// <summary>REDCap's designer, and its database, have an option on each line.</summary>
    [GeneratedRegex(@"(?:[\r\n]|\\n) ?(?=[\w.-]+ ?,)")]
    private static partial Regex BreakBeforeCode();
}
