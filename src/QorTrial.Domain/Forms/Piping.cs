using System.Text.RegularExpressions;
using QorTrial.Domain.Logic;

namespace QorTrial.Domain.Forms;

/// <summary>Labels that quote an answer as <c>[item]</c>.</summary>
internal static partial class Piping
{
    public const string Blank = "______";

    /// <summary>
    /// A label's plain stretches and its quotes, in order. Brackets that name nothing are plain text.
    /// </summary>
    public static IEnumerable<(string Text, Reference? Quoted)> PartsOf(this FormLogic form, string label)
    {
        var start = 0;
        foreach (var match in label.Contains('[') ? Brackets().Matches(label) : Enumerable.Empty<Match>())
        {
            foreach (var (at, text, reference) in QuotesIn(form, match))
            {
                yield return (label[start..at], null);
                yield return (text, reference);
                start = at + text.Length;
            }
        }
        yield return (label[start..], null);
    }

    /// <summary>The label with the answers in it.</summary>
    public static string Fill(this FormLogic form, string label) =>
        string.Concat(form.PartsOf(label).Select(part => part.Quoted is { } quoted ? form.Quote(quoted) : part.Text));

    /// <summary>For a text that is stored, where no answer may stand: each bracket becomes an ellipsis.</summary>
    public static string WithoutQuotes(string label) => Brackets().Replace(label, "…");

    public static string Quote(this FormLogic form, Reference reference) =>
        reference.Code is not null ? (form.Read(reference).IsTrue ? "Yes" : "No")
        : form.ValueOf(reference)?.Plain is not { } value ? Blank
        : form.ItemOf(reference)?.Show(value) ?? value.Text ?? value.ToString();

    /// <summary>Brackets side by side are one reference, as <c>[visit][item]</c>, or else each is its own.</summary>
    private static IEnumerable<(int At, string Text, Reference Reference)> QuotesIn(FormLogic form, Match match)
    {
        IEnumerable<(int, string, Reference)> Quoted(Capture part) =>
            Expression.ParseReference(part.Value) is { } reference && form.Resolves(reference)
                ? [(part.Index, part.Value, reference)]
                : [];

        return Quoted(match).ToList() is { Count: > 0 } whole ? whole : match.Groups[1].Captures.SelectMany(Quoted);
    }

    [GeneratedRegex(@"(\[[^\[\]]{1,320}\]){1,3}")]
    private static partial Regex Brackets();
}
