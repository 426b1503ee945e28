using System.Text.RegularExpressions;
using QorTrial.Domain.Forms;
using QorTrial.Domain.Logic;

namespace QorTrial.Application.Imports.Redcap;

/// <summary>
/// The names in a project's logic, as one arm's protocol has them. Logic stays as it is written, but for a name that
/// would not be found there.
/// </summary>
internal sealed partial class ProjectLogic
{
    private readonly Dictionary<string, (Variable Variable, string Id)> items = new(StringComparer.OrdinalIgnoreCase);
    private readonly FormVisits visits;

    public ProjectLogic(IReadOnlyList<Variable> variables, FormVisits visits)
    {
        this.visits = visits;
        static bool Fits(Variable variable) =>
            ItemId().IsMatch(variable.Row.Name)
            && variable.Name.Equals(variable.Row.Name, StringComparison.OrdinalIgnoreCase);
        var taken = variables.Where(Fits).Select(variable => variable.Name).ToHashSet(StringComparer.OrdinalIgnoreCase);
        foreach (var variable in variables)
        {
            items[variable.Name] = (
                variable,
                Fits(variable) ? variable.Row.Name : taken.Claim(DraftText.IdFor(variable.Name, "item"))
            );
        }
    }

    /// <summary>All that an expression or a label names, whether or not the rest of it can be read.</summary>
    public static IEnumerable<Reference> ReferencesIn(string text) =>
        Brackets().Matches(text).Select(found => Expression.ParseReference(found.Value)).OfType<Reference>();

    public bool IsVariable(string name) => items.ContainsKey(name);

    public string IdOf(Variable variable) => items[variable.Name].Id;

    /// <summary>A reference without its brackets, which a text would take for a quoted answer.</summary>
    public string NameIn(string reference) => ReferencesIn(Rewrite(reference)).FirstOrDefault()?.Name ?? "its limit";

    public string Rewrite(string expression) =>
        Token()
            .Replace(DraftText.Clean(expression).Trim(), token =>
                token.Value[0] == '['
                    ? Renamed(token.Value, reference => reference.Code is null ? "''" : "0")
                    : token.Value
            );

    /// <summary>For the answers that a label quotes.</summary>
    public string RewriteQuotes(string label) =>
        Brackets().Replace(label, found => Renamed(found.Value, _ => Piping.Blank));

    /// <param name="blank">Stands for a value of another arm, which nobody in this arm has.</param>
    private string Renamed(string text, Func<Reference, string> blank)
    {
        if (Expression.ParseReference(text) is not { } written)
        {
            return text;
        }

        // What is no variable may still be found, such as a form's status.
        var isVariable = items.TryGetValue(written.Name, out var item);
        if (
            (isVariable && !visits.Has(item.Variable.Form))
            || (written.Visit is { } other && visits.IsOfAnotherArm(other))
        )
        {
            return blank(written);
        }

        // An event that has nothing but logs is no visit, and a log's item is found without one.
        var visit =
            written.Visit is not { } named
            || (isVariable && visits.IsLog(item.Variable.Form) && visits.HasOnlyLogs(named))
                ? null
                : visits.IdOf(named);
        var renamed = written with { Name = isVariable ? item.Id : written.Name, Visit = visit };
        return renamed == written ? text : renamed.ToString();
    }

    [GeneratedRegex(@"(\[[^\[\]\r\n]*\])+")]
    private static partial Regex Brackets();

    /// <summary>Brackets within a quoted text or a comment name nothing.</summary>
    [GeneratedRegex("""(\[[^\[\]\r\n]*\])+|"[^"]*"|'[^']*'|(#|//)[^\n]*""")]
    private static partial Regex Token();

    [GeneratedRegex(@"^[A-Za-z0-9][A-Za-z0-9_-]{0,99}\z")]
    private static partial Regex ItemId();
}
