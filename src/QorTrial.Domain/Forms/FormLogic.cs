using NodaTime;
using QorTrial.Domain.Instruments;
using QorTrial.Domain.Logic;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Protocols;

namespace QorTrial.Domain.Forms;

/// <summary>One filled form within its participant's record: what it calculates, and which items it shows.</summary>
/// <param name="protocol">The version whose definition of the form holds.</param>
/// <param name="worded">That definition in other words, if a reader is to be shown those.</param>
internal sealed class FormLogic(RecordLogic record, Protocol protocol, Submission filling, Instrument? worded = null)
    : ILogicScope
{
    private readonly Dictionary<string, FieldValue?> _calculated = [];
    private readonly HashSet<string> _begun = [];
    private readonly Dictionary<Reference, Input> _inputs = [];

    public Protocol Protocol => protocol;
    public Submission Filling => filling;
    public Instrument Definition { get; } = worded ?? protocol.Names.Definition(filling.Instrument);

    /// <summary>True if its stored results are read, and not calculated afresh.</summary>
    public bool IsSettled { get; init; }

    /// <summary>The form's own completion, so that replaying the history gives the same values.</summary>
    public LocalDateTime Now =>
        filling.Completed.At is { } at && protocol.FindSite(filling.Site) is { } site
            ? at.InZone(site.TimeZone).LocalDateTime
            : filling.Completed.On.AtMidnight();

    /// <summary>An item or a score of this form, calculated afresh if it has a formula. Null is a blank.</summary>
    public FieldValue? ValueOf(string name)
    {
        if (IsSettled || Definition.FindItem(name) is not { IsCalculated: true } item)
        {
            return filling.ValueOf(name);
        }
        if (!HasBegun(item))
        {
            RecordLogic.Calculate(this, item);
        }
        return _calculated.GetValueOrDefault(name);
    }

    /// <summary>The filling with every formula brought up to date; the very same object if none had to be.</summary>
    public Submission Recalculated()
    {
        var formulas = Definition.Items.Where(item => item.IsCalculated).ToList();
        if (
            formulas.TrueForAll(item =>
                ValueOf(item.Id) == filling.ValueOf(item.Id) && (!IsScore(item) || filling.Scores.ContainsKey(item.Id))
            )
        )
        {
            return filling;
        }
        var (scores, values) = (filling.Scores.ToDictionary(), filling.Values.ToDictionary());
        foreach (var item in formulas)
        {
            var value = ValueOf(item.Id);
            if (IsScore(item))
            {
                scores[item.Id] = value?.Number;
            }
            else if (value is null)
            {
                values.Remove(item.Id);
            }
            else
            {
                values[item.Id] = value;
            }
        }
        return filling.WithValues(values) with { Scores = scores };
    }

    /// <summary>
    /// Whether its <c>showIf</c> holds; null if that rests on an identifying value that cannot be read.
    /// </summary>
    public bool? Applies(Item item) => item.ShowIf is null ? true : Evaluate(item.ShowIf)?.IsTrue;

    /// <summary>Null if the expression names an identifying value that cannot be read, as after an erasure.</summary>
    public LogicValue? Evaluate(Expression expression) =>
        expression.References.Any(reference => ValueOf(reference) is { Plain: null })
            ? null
            : expression.Evaluate(this);

    /// <summary>The whole value that a reference names, also if it asks about one box. Null is a blank.</summary>
    public FieldValue? ValueOf(Reference reference)
    {
        var (source, form, item) = InputOf(reference);
        return source switch
        {
            Source.Value value when item is null && value.Name == NameResolver.StatusOf(value.Form) => FieldValue.Of(
                form is null ? 0 : 2
            ),
            Source.Value value => form?.ValueOf(value.Name),
            Source.Constant { Text: not "" } constant => FieldValue.Of(constant.Text),
            Source.ParticipantId => FieldValue.Of(record.Participant.Id),
            Source.Site => FieldValue.Of(filling.Site),
            Source.Occurrence when filling.Occurrence > 0 => FieldValue.Of(filling.Occurrence),
            _ => null,
        };
    }

    /// <summary>The item that a reference names; null for a score, and for what is no item.</summary>
    public Item? ItemOf(Reference reference) => InputOf(reference).Item;

    /// <summary>True if a reference names an item of this very filling, whose value changes as it is entered.</summary>
    public bool IsOwn(Reference reference) => InputOf(reference) is { Item: not null } input && input.Form == this;

    public bool Resolves(Reference reference) => InputOf(reference).Source is not Source.Unknown;

    public LogicValue Read(Reference reference) =>
        ValueOf(reference)?.Plain switch
        {
            var value when reference.Code is { } code => LogicValue.Of(
                value is not null
                    && ItemOf(reference)?.Chosen(value).Contains(code, StringComparer.OrdinalIgnoreCase) == true
            ),
            null => LogicValue.Blank,
            { Number: { } number } => LogicValue.Of(number),
            { Flag: { } flag } => LogicValue.Of(flag),
            { Codes: { } codes } => LogicValue.Of(string.Join(',', codes)),
            var value => LogicValue.Of(value.Text ?? ""),
        };

    /// <summary>False if its calculation had begun already.</summary>
    internal bool Begin(Item item) => _begun.Add(item.Id);

    internal bool HasBegun(Item item) => _begun.Contains(item.Id);

    internal IEnumerable<(FormLogic Form, Item Item)> FormulasReadBy(Item item)
    {
        foreach (var input in item.Formula!.References.Select(InputOf))
        {
            if (
                input is { Form: { IsSettled: false } form, Item: { } read }
                && form.Definition.FindItem(read.Id) is { IsCalculated: true } formula
            )
            {
                yield return (form, formula);
            }
        }
    }

    /// <summary>
    /// Calculates an item whose inputs are ready. What cannot be worked out again keeps its stored value.
    /// </summary>
    internal void Finish(Item item)
    {
        if (_calculated.ContainsKey(item.Id))
        {
            return;
        }
        var stored = filling.ValueOf(item.Id);
        _calculated[item.Id] =
            stored is { Plain: null } || Evaluate(item.Formula!) is not { } result
                ? stored
                : item.ToStore(item.ValueFrom(result), stored);
    }

    /// <summary>The participant's fields have no scores: they keep calculated numbers among their values.</summary>
    private bool IsScore(Item item) => item.IsScore && filling.Instrument != "";

    private Input InputOf(Reference reference)
    {
        if (!_inputs.TryGetValue(reference, out var input))
        {
            var source = protocol.Names.Resolve(filling.Visit, filling.Instrument, reference);
            _inputs[reference] = input = source is Source.Value value
                ? new(
                    source,
                    record.Locate(this, value, reference.Instance),
                    (value.Form == filling.Instrument ? Definition : protocol.Names.Definition(value.Form)).FindItem(
                        value.Name
                    )
                )
                : new(source, null, null);
        }
        return input;
    }

    private sealed record Input(Source Source, FormLogic? Form, Item? Item);
}
