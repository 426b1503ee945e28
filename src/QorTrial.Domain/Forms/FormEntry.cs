using System.Collections.ObjectModel;
using NodaTime;
using QorTrial.Domain.Instruments;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Protocols;

namespace QorTrial.Domain.Forms;

/// <summary>
/// Puts given values into a questionnaire, a form or the participant's fields, and finds every one that is impossible.
/// </summary>
/// <param name="protocol">The version whose definition holds.</param>
/// <param name="before">What is stored so far, with the completion that it is to have.</param>
internal sealed class FormEntry(Protocol protocol, Submission before)
{
    private readonly Instrument _definition = protocol.Names.Definition(before.Instrument);

    /// <summary>What a limit of <c>today</c> means.</summary>
    public LocalDate Today { get; init; } = before.Completed.On;

    /// <summary>
    /// The version in force when the form was filled in. A paper form of that time can have what has been retired
    /// since.
    /// </summary>
    public Protocol? PrintedBy { get; init; }

    /// <summary>True for values that another system held, which may use any retired item or option.</summary>
    public bool WasOnRecord { get; init; }

    private string Prefix => before.Instrument == "" ? "fields" : "answers";

    /// <summary>The filling with every value that is possible, neither scored nor calculated yet.</summary>
    /// <param name="faults">Receives one for each value that is not.</param>
    public Submission Apply(GivenValues given, List<Fault> faults)
    {
        var (values, missing) = (
            new Dictionary<string, FieldValue>(before.Values),
            new Dictionary<string, string>(before.Missing)
        );
        values.EnsureCapacity(given.Values.Count);
        foreach (var (id, untidy) in given.Values)
        {
            var item = _definition.FindItem(id);
            var (value, stored) = (item?.Tidy(untidy), before.ValueOf(id));
            if ((item is null ? Unknown(id) : FaultOf(item, value, stored)) is { } fault)
            {
                faults.Add(new($"{Prefix}.{id}", fault));
            }
            else if (item!.ToStore(value, stored) is { } kept)
            {
                values[id] = kept;
                missing.Remove(id);
            }
            else if (item!.IsEntered)
            {
                values.Remove(id);
            }
        }
        foreach (var (id, reason) in given.Missing)
        {
            if (FaultOfReason(id, reason, given) is { } fault)
            {
                faults.Add(new($"missing.{id}", fault));
            }
            else if (reason is null)
            {
                missing.Remove(id);
            }
            else
            {
                missing[id] = reason;
                values.Remove(id);
            }
        }
        return before.WithValues(values) with
        {
            Missing = missing.Count > 0 ? missing : ReadOnlyDictionary<string, string>.Empty,
        };
    }

    /// <summary>The stored values that a new completion date makes impossible, by a limit of <c>today</c>.</summary>
    public IEnumerable<Fault> FaultsOfKept(Submission after, GivenValues given) =>
        _definition
            .Items.Where(item =>
                item is { IsEntered: true, Type: FieldType.Date or FieldType.DateTime }
                && !given.Values.ContainsKey(item.Id)
            )
            .Select(item =>
                after.ValueOf(item.Id)?.Plain is { } value && item.FaultOf(value, Today) is { } fault
                    ? new Fault($"{Prefix}.{item.Id}", fault)
                    : null
            )
            .OfType<Fault>();

    private string Unknown(string id) =>
        before.Instrument == ""
            ? Refusal.Unknown("field", id, protocol.Fields.Select(known => known.Name)).Faults[0].Message
            : _definition.NoSuchItem(id);

    private string? FaultOf(Item item, FieldValue? value, FieldValue? stored) =>
        value is null ? null
        : !_definition.IsForm
            ? value.Number is { } answer ? _definition.FaultOf(item, answer)
                : $"Expected a number of up to 28 digits, not {(value.Text is null ? Quote.Of(value.ToString()) : $"the text {value}")}."
        : item.Formula is not null ? "This is calculated, and cannot be given."
        : item.FaultOf(value, Today)
            ?? (WasOnRecord || value == stored?.Plain ? null : FaultOfOffer(item, value, stored?.Plain));

    /// <summary>What the form as it is offered does not let anyone answer.</summary>
    private string? FaultOfOffer(Item item, FieldValue value, FieldValue? stored)
    {
        var printed = PrintedBy?.FindItem(before.Instrument, item.Id);
        if (item.IsRetired && stored is null && printed is not { IsRetired: false })
        {
            return "This item is retired, and takes no new value.";
        }
        var (chosen, kept) = (
            item.Chosen(value).Select(item.FindOption).OfType<Option>().ToList(),
            stored is null ? [] : item.Chosen(stored)
        );
        return chosen.Find(option =>
                option.Retired
                && !kept.Contains(option.Code)
                && printed?.FindOption(option.Code) is not { Retired: false }
            )
                is { } retired
                ? $"The option {Quote.Of(retired.Code)} is retired, and is no longer offered."
            : chosen.Count > 1 && chosen.Find(option => option.Alone) is { } alone
                ? $"{Quote.Of(alone.Label)} cannot be chosen together with another option."
            : null;
    }

    private string? FaultOfReason(string id, string? reason, GivenValues given) =>
        _definition.FindItem(id) switch
        {
            null => Unknown(id),
            _ when reason is null => null,
            { IsEntered: false } => "Nobody gives this item a value, so it cannot be missing.",
            _ when protocol.MissingReasons.All(known => known.Id != reason) => Refusal
                .Unknown("reason", reason, protocol.MissingReasons.Select(known => known.Id))
                .Faults[0]
                .Message,
            var item when item.Tidy(given.Values.GetValueOrDefault(id)) is not null =>
                "This has both a value and a reason for being missing. Give one of them.",
            _ => null,
        };
}
