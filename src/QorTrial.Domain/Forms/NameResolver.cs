using QorTrial.Domain.Instruments;
using QorTrial.Domain.Logic;
using QorTrial.Domain.Protocols;

namespace QorTrial.Domain.Forms;

/// <summary>
/// Says what a name in an expression means, by the rules in docs/logic.md. The protocol's check and every evaluation
/// ask here, so they cannot disagree.
/// </summary>
internal sealed class NameResolver
{
    private const string ThisVisit = "event-name";
    private const string FirstVisit = "first-event-name";
    private const string PreviousVisit = "previous-event-name";

    private readonly Protocol _protocol;

    /// <summary>By name, the forms that have such an item or score.</summary>
    private readonly ILookup<string, Instrument> _holders;

    /// <summary>By form, the visits that have it. The scheduled ones come first, in the protocol's order.</summary>
    private readonly Dictionary<string, List<string>> _visits;

    /// <summary>Of the scheduled visits.</summary>
    private readonly Dictionary<string, int> _positions;

    /// <summary>By form, the positions of its scheduled visits, rising.</summary>
    private readonly Dictionary<string, List<int>> _positionsOfForms;
    private readonly HashSet<(string Visit, string Form)> _forms;

    public NameResolver(Protocol protocol)
    {
        _protocol = protocol;
        _holders = protocol
            .Instruments.Values.SelectMany(NamesIn, (form, name) => (Form: form, Name: name))
            .ToLookup(pair => pair.Name, pair => pair.Form);
        List<(string Visit, string Form)> forms =
        [
            .. protocol.AllVisits.SelectMany(visit => visit.Instruments, (visit, form) => (visit.Id, form)),
            .. protocol.Logs.Select(log => ("", log.Id)),
        ];
        _forms = [.. forms];
        _visits = forms
            .GroupBy(form => form.Form, form => form.Visit)
            .ToDictionary(form => form.Key, form => form.ToList());
        _positions = protocol
            .Visits.Index()
            .DistinctBy(at => at.Item.Id)
            .ToDictionary(at => at.Item.Id, at => at.Index);
        _positionsOfForms = _visits.ToDictionary(
            form => form.Key,
            form => form.Value.Where(_positions.ContainsKey).Select(visit => _positions[visit]).ToList()
        );
    }

    /// <summary>The name by which an expression asks whether a form has been received.</summary>
    public static string StatusOf(string form) => $"{form}_complete";

    /// <param name="form">Empty for the participant's fields.</param>
    public Instrument Definition(string form) => form == "" ? _protocol.FieldForm : _protocol.Instruments[form];

    /// <summary>Only the empty id for the fields, a log, and a form that no visit has.</summary>
    public IReadOnlyList<string> VisitsOf(string form) => _visits.GetValueOrDefault(form) ?? [""];

    /// <param name="visit">Empty for a log.</param>
    public bool Has(string visit, string form) => _forms.Contains((visit, form));

    public bool IsKnown(string name) => _holders.Contains(name) || _protocol.FindField(name) is not null;

    /// <summary>The visit and the form are those in which the expression stands.</summary>
    public Source Resolve(string visit, string form, Reference reference)
    {
        var name = reference.Name;
        if (form == "")
        {
            return (reference.Visit is null ? Field(name) ?? OfParticipant(name) : null)
                ?? new Source.Unknown($"There is no field {reference}. Fields and criteria can name only fields.");
        }
        var named = reference.Visit switch
        {
            null or ThisVisit => visit,
            FirstVisit => _protocol.Visits is [var first, ..] ? first.Id : "",
            var id => id,
        };
        if (named == visit && (Definition(form).FindItem(name) is not null || name == StatusOf(form)))
        {
            return new Source.Value(visit, form, name);
        }
        return reference.Visit switch
        {
            null => Field(name)
                ?? Within(visit, name)
                ?? Before(visit, name)
                ?? InLog(name)
                ?? OfVisit(visit, name)
                ?? OfParticipant(name)
                ?? NotFound(reference),
            PreviousVisit => Before(visit, name) ?? (IsKnown(name) ? new Source.Constant("") : NotFound(reference)),
            _ when named != visit && _protocol.FindVisit(named) is null => new Source.Unknown(
                $"{reference} names the visit '{named}', and there is none."
            ),
            _ => Within(named, name)
                ?? Field(name)
                ?? InLog(name)
                ?? new Source.Unknown($"{reference} names nothing: no form of that visit has '{name}'."),
        };
    }

    private static IEnumerable<string> NamesIn(Instrument form) =>
        form.Items.Select(item => item.Id).Union([.. form.Scales.Select(scale => scale.Id), StatusOf(form.Id)]);

    private static Source? OfParticipant(string name) =>
        name switch
        {
            "record-name" => new Source.ParticipantId(),
            "user-dag-name" => new Source.Site(),
            _ => null,
        };

    private Source? OfVisit(string visit, string name) =>
        name switch
        {
            ThisVisit => new Source.Constant(visit),
            FirstVisit or PreviousVisit => new Source.Constant(
                _protocol
                    .Visits.ElementAtOrDefault(name == FirstVisit ? 0 : _positions.GetValueOrDefault(visit) - 1)
                    ?.Id
                    ?? ""
            ),
            Instances.Current => new Source.Occurrence(),
            _ => null,
        };

    private Source.Value? Field(string name) => _protocol.FindField(name) is null ? null : new("", "", name);

    private Source? Within(string visit, string name) => visit == "" ? null : OnlyOne(visit, name);

    private Source? InLog(string name) => OnlyOne("", name);

    private Source? OnlyOne(string visit, string name) =>
        _holders[name].Where(form => Has(visit, form.Id)).Take(2).ToList() switch
        {
            [] => null,
            [var only] => new Source.Value(visit, only.Id, name),
            var both => new Source.Unknown(
                $"[{name}] is ambiguous: both '{both[0].Id}' and '{both[1].Id}' have it"
                    + $"{(visit == "" ? "" : $" at the visit '{visit}'")}. Give one of them another id.",
                IsAmbiguous: true
            ),
        };

    /// <summary>In the latest scheduled visit before this one that has the name.</summary>
    private Source? Before(string visit, string name)
    {
        var isScheduled = _positions.TryGetValue(visit, out var own);
        var latest = -1;
        foreach (var positions in _holders[name].Select(form => _positionsOfForms.GetValueOrDefault(form.Id, [])))
        {
            var found = isScheduled ? positions.BinarySearch(own) : positions.Count;
            var earlier = found < 0 ? ~found : found;
            latest = Math.Max(latest, earlier > 0 ? positions[earlier - 1] : -1);
        }
        var source = latest < 0 ? null : OnlyOne(_protocol.Visits[latest].Id, name);
        return source is Source.Value value ? value with { IsLatestFilled = !isScheduled } : source;
    }

    private Source.Unknown NotFound(Reference reference) =>
        new(
            _holders[reference.Name].Select(form => VisitsOf(form.Id)[0]).FirstOrDefault(visit => visit != "")
                is { } other
                ? $"{reference} is not in this visit or an earlier one. Name its visit, as in [{other}][{reference.Name}]."
                : $"There is no item, score or field {reference} in this study's visits and logs."
        );
}
