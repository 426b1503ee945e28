using System.Collections.Immutable;
using QorTrial.Domain.Forms;
using QorTrial.Domain.Logic;
using QorTrial.Domain.Protocols;

namespace QorTrial.Domain.Instruments;

/// <summary>
/// One thing that is asked: a participant's field, an item of a form, or a question of a questionnaire. A
/// questionnaire's answer is always a number: one of <see cref="Codes"/>, or a measurement from <see cref="Min"/> to
/// <see cref="Max"/>.
/// </summary>
public sealed class Item
{
    private readonly Response _response;
    private readonly Dependency[] _dependencies;

    private readonly Dictionary<string, int> _optionPositions = [];

    /// <summary>A field, or an item of a form.</summary>
    internal Item(string id, string label, FieldType type, Limits limits)
    {
        (Id, Label, Type, Limits) = (id, label, type, limits);
        _response = new([], [], limits.Min?.Number ?? decimal.MinValue, limits.Max?.Number ?? decimal.MaxValue);
        _dependencies = [];
    }

    /// <summary>A copy of a form's item, under another label.</summary>
    internal Item(Item other, string label)
        : this(other.Id, label, other.Type, other.Limits)
    {
        (Expect, Options, Unit, Help, Section) = (other.Expect, other.Options, other.Unit, other.Help, other.Section);
        (Shape, ShowIf, Formula, IsRequired) = (other.Shape, other.ShowIf, other.Formula, other.IsRequired);
        (IsSlider, IsPartial, IsOneLine, IsHidden) = (other.IsSlider, other.IsPartial, other.IsOneLine, other.IsHidden);
        (IsReadOnly, IsRetired, IsIdentifying) = (other.IsReadOnly, other.IsRetired, other.IsIdentifying);
    }

    /// <summary>A question of a questionnaire.</summary>
    internal Item(string id, string label, Response response, IReadOnlyList<Dependency> dependencies)
    {
        Id = id;
        Label = label;
        Type = response.Codes.Length > 0 ? FieldType.Choice : FieldType.Number;
        Limits = Type == FieldType.Number ? new(FieldValue.Of(response.Min), FieldValue.Of(response.Max)) : Limits.None;
        Options = [.. response.Codes.Select(code => new Option($"{code}", $"{code}"))];
        _response = response;
        _dependencies = [.. dependencies];
        List<decimal?> values =
        [
            .. response.Values.Length > 0 ? response.Values : [Min, Max],
            .. dependencies.SelectMany(dependency => dependency.Values),
        ];
        Bounds = new Bounds(values.Min() ?? 0, values.Max() ?? 0);
        CanBeInapplicable = values.Contains(null);
    }

    public string Id { get; }

    /// <summary>In a questionnaire, a topic in a few words and never the question's wording.</summary>
    public string Label { get; }

    internal FieldType Type { get; }

    /// <summary>A value outside them is refused.</summary>
    internal Limits Limits { get; }

    /// <summary>A value outside them is stored, and raises a query.</summary>
    internal Limits Expect { get; init; } = Limits.None;

    /// <summary>In the order in which they are shown; empty unless it is a choice.</summary>
    internal IReadOnlyList<Option> Options
    {
        get;
        init => (field, _optionPositions) = (value, value.Index().ToDictionary(at => at.Item.Code, at => at.Index));
    } = [];

    internal string? Unit { get; init; }
    internal string? Help { get; init; }

    /// <summary>A heading above it.</summary>
    internal string? Section { get; init; }
    internal TextShape? Shape { get; init; }

    /// <summary>Null if it is always shown.</summary>
    internal Expression? ShowIf { get; init; }

    /// <summary>Null unless the server calculates it.</summary>
    internal Expression? Formula { get; init; }
    internal bool IsRequired { get; init; }
    internal bool IsSlider { get; init; }

    /// <summary>A date that may lack its day, or its day and month.</summary>
    internal bool IsPartial { get; init; }

    /// <summary>A text without line breaks.</summary>
    internal bool IsOneLine { get; init; }

    /// <summary>Kept and imported, and never shown.</summary>
    internal bool IsHidden { get; init; }

    /// <summary>Pages show it and do not let it be changed.</summary>
    internal bool IsReadOnly { get; init; }

    /// <summary>No longer asked, calculated or queried. Forms that have a value keep it.</summary>
    internal bool IsRetired { get; init; }

    /// <summary>Events hold only a digest of its value; see <see cref="Secret"/>.</summary>
    internal bool IsIdentifying { get; init; }

    internal bool IsNumber => Type is FieldType.Integer or FieldType.Number;

    /// <summary>True for a questionnaire's choice, whose codes are whole numbers. A form's codes are texts.</summary>
    internal bool IsNumberedChoice => Codes.Count > 0;
    internal bool IsFreeText => Type is FieldType.Text or FieldType.Note;
    internal int LongestText => Type == FieldType.Note ? ItemValues.LongestNote : FreeText.MaxLength;
    internal bool IsCalculated => Formula is not null && !IsRetired;

    /// <summary>True if someone gives its value.</summary>
    internal bool IsEntered => Formula is null && Type != FieldType.Display;

    /// <summary>True for a calculated number, which a filled form has among its scores.</summary>
    internal bool IsScore => Formula is not null && IsNumber && !IsIdentifying;

    /// <summary>Of a questionnaire's choice, in rising order; empty for any other item.</summary>
    public IReadOnlyList<int> Codes => _response.Codes;

    /// <summary>The least answer, inclusive.</summary>
    public decimal Min => _response.Min;

    /// <summary>The greatest answer, inclusive.</summary>
    public decimal Max => _response.Max;

    /// <summary>
    /// What tables have in place of some of its codes, such as REDCap's A for 1. They change no score.
    /// </summary>
    internal IReadOnlyDictionary<string, int> TextCodes { get; init; } = ImmutableDictionary<string, int>.Empty;

    /// <summary>Of the scored values, not of the answers.</summary>
    internal Bounds Bounds { get; }

    internal bool CanBeInapplicable { get; }

    internal IReadOnlyList<Dependency> Dependencies => _dependencies;

    /// <summary>The allowed answers, as a message names them.</summary>
    internal string Allowed =>
        IsNumber ? $"a number from {Min} to {Max}"
        : Codes.Count == Max - Min + 1 ? $"a code from {Min} to {Max}"
        : $"one of the codes {string.Join(", ", Codes)}";

    public bool Allows(decimal answer) => IsNumber ? answer >= Min && answer <= Max : _response.PositionOf(answer) >= 0;

    internal Option? FindOption(string code) => PositionOfOption(code) is >= 0 and var at ? Options[at] : null;

    /// <summary>Negative if no option has the code.</summary>
    internal int PositionOfOption(string code) => _optionPositions.GetValueOrDefault(code, -1);

    /// <summary>The scored value of an answer by the item's own table; null for "not applicable".</summary>
    /// <exception cref="ArgumentException">The item does not allow the answer.</exception>
    public decimal? ValueOf(decimal answer) => ValueIn(_response.Values, answer);

    /// <summary>The scored value of an answer within a whole form, where another item's answer may change it.</summary>
    /// <param name="form">One answer for each of the instrument's items, in their order; null is a blank.</param>
    /// <exception cref="ArgumentException">The item does not allow the answer.</exception>
    public decimal? ValueOf(decimal answer, ReadOnlySpan<decimal?> form) =>
        ValueIn(DependencyIn(form)?.Values ?? _response.Values, answer);

    /// <summary>The first that holds for this form; null if the item's own table applies.</summary>
    internal Dependency? DependencyIn(ReadOnlySpan<decimal?> form)
    {
        foreach (var dependency in _dependencies)
        {
            if (Array.IndexOf(dependency.Answers, form[dependency.Item]) >= 0)
            {
                return dependency;
            }
        }

        return null;
    }

    private decimal? ValueIn(decimal?[] table, decimal answer) =>
        table.Length == 0 && Allows(answer) ? answer
        : _response.PositionOf(answer) is >= 0 and var position ? table[position]
        : throw new ArgumentException($"{Id} takes {Allowed}, not {answer}.", nameof(answer));
}
