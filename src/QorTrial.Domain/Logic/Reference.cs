using System.Text.RegularExpressions;

namespace QorTrial.Domain.Logic;

/// <summary>
/// A name in square brackets, at its fullest <c>[visit][item(code)][instance]</c>. What it names is for the
/// <see cref="ILogicScope"/> to say.
/// </summary>
internal sealed partial record Reference(string? Visit, string Name, string? Code, string? Instance)
{
    /// <summary>From the contents of brackets that follow one another. Null if they make no reference.</summary>
    public static Reference? From(IReadOnlyList<string> brackets)
    {
        var count = brackets.Count;
        var instance = count > 1 && InstancePart().IsMatch(brackets[^1]) ? brackets[--count].Trim() : null;
        return
            count is 1 or 2
            && (count == 1 || VisitPart().IsMatch(brackets[0]))
            && ItemPart().Match(brackets[count - 1]) is { Success: true, Groups: var item }
            ? new Reference(
                count == 2 ? brackets[0].Trim() : null,
                item["name"].Value,
                item["code"].Success ? item["code"].Value : null,
                instance
            )
            : null;
    }

    public override string ToString() =>
        (Visit is null ? "" : $"[{Visit}]")
        + (Code is null ? $"[{Name}]" : $"[{Name}({Code})]")
        + (Instance is null ? "" : $"[{Instance}]");

    [GeneratedRegex(@"^\s*[\w.-]+\s*$")]
    private static partial Regex VisitPart();

    // What follows a colon is one of REDCap's modifiers, such as :value, which change only how a label shows a value.
    [GeneratedRegex(@"^\s*(?<name>[\w.-]+)(?:\((?<code>.+)\))?(?::[\w:-]+)?\s*$")]
    private static partial Regex ItemPart();

    [GeneratedRegex(@"^\s*(?:[0-9]+|[A-Za-z]+-instance)\s*$")]
    private static partial Regex InstancePart();
}
