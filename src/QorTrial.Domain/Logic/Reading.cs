using Parlot;
using Parlot.Fluent;

namespace QorTrial.Domain.Logic;

/// <summary>The state of parsing one expression, and the wording of its faults.</summary>
internal sealed class Reading(string text) : ParseContext(new Scanner(text))
{
    /// <summary>Where each parenthesis that is still open stands.</summary>
    public Stack<int> Open { get; } = new();

    public List<Reference> References { get; } = [];

    /// <summary>Ends the parse. <paramref name="sentence"/> is given the place in words, such as "at character 7".</summary>
    public ParseException Fault(int offset, Func<string, string> sentence) =>
        new(sentence(Place(offset)), Scanner.Cursor.Position);

    /// <summary>Ends the parse because something else stands where <paramref name="wanted"/> should.</summary>
    public ParseException Expected(string wanted)
    {
        var offset = Scanner.Cursor.Offset;
        if (offset >= text.Length)
        {
            return Fault(offset, _ => $"Expected {wanted} at the end of the expression.");
        }

        var found = string.Concat(text.Skip(offset).TakeWhile(letter => !char.IsWhiteSpace(letter)));
        return Fault(offset, place => $"Expected {wanted} {place}, but found {Quote.Of(found)}.");
    }

    private string Place(int offset)
    {
        var before = text.AsSpan(0, offset);
        var character = $"at character {offset - before.LastIndexOf('\n')}";
        return text.AsSpan().TrimEnd().Contains('\n')
            ? $"{character} of the expression's line {before.Count('\n') + 1}"
            : character;
    }
}
