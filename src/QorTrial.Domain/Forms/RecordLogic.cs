using QorTrial.Domain.Instruments;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Schedules;
using QorTrial.Domain.Studies;

namespace QorTrial.Domain.Forms;

/// <summary>
/// One participant's filled forms, as expressions read them. It remembers what it has calculated, so it serves one
/// state of the record, on one thread.
/// </summary>
internal sealed class RecordLogic
{
    private readonly Study _study;
    private readonly Dictionary<FormId, Submission> _entered;

    /// <summary>Each is made when it is first read, since entering one form reads few of a record's others.</summary>
    private readonly Dictionary<FormId, FormLogic?> _forms = [];
    private readonly Dictionary<FormId, List<int>> _numbers = [];

    /// <param name="entered">Takes the place of what is stored for its form, as while that is being entered.</param>
    public RecordLogic(Study study, Participant participant, Submission? entered = null)
        : this(
            study,
            participant,
            entered is null ? [] : new Dictionary<FormId, Submission> { [entered.Form] = entered }
        ) { }

    /// <param name="entered">Each takes the place of what is stored for its form.</param>
    public RecordLogic(Study study, Participant participant, Dictionary<FormId, Submission> entered) =>
        (_study, Participant, _entered) = (study, participant, entered);

    public Participant Participant { get; }

    /// <summary>The definition of the one entered form in other words, if a reader is to be shown those.</summary>
    public Instrument? Worded { private get; init; }

    /// <summary>
    /// True to read the stored results of other rows and occurrences as they are. A running total would otherwise go
    /// through the whole log for each row that is imported. Reconciling corrects any that were out of date.
    /// </summary>
    public bool TrustsStoredRows { get; init; }

    /// <summary>The participant's fields, and then their current forms.</summary>
    public IEnumerable<FormLogic> Forms => Ids.Distinct().Select(form => Find(form)!);

    public FormLogic Fields => Find(FormId.OfFields)!;

    private IEnumerable<FormId> Ids =>
        Participant.CurrentSubmissions.Select(filling => filling.Form).Prepend(FormId.OfFields).Concat(_entered.Keys);

    /// <summary>
    /// The version whose definition of a form holds for a participant. A form follows their newest version, so that an
    /// amendment's items and checks reach what was entered before it. A questionnaire keeps the version that scores it.
    /// </summary>
    /// <param name="otherwise">That of its submission, or else that of its window.</param>
    public static int VersionFor(Study study, Participant participant, FormId form, int otherwise) =>
        study.Version(participant.ProtocolVersion) is var newest
        && newest.Instruments.GetValueOrDefault(form.Instrument) is { IsForm: true }
        && study.Version(otherwise).Instruments[form.Instrument].IsForm
        && newest.Names.Has(form.Visit, form.Instrument)
            ? participant.ProtocolVersion
            : otherwise;

    /// <summary>Null if it has not been received.</summary>
    public FormLogic? Find(FormId form)
    {
        if (_forms.TryGetValue(form, out var logic))
        {
            return logic;
        }
        if (_entered.TryGetValue(form, out var entered))
        {
            return _forms[form] = new(this, _study.Version(entered.ProtocolVersion), entered, Worded);
        }
        return _forms[form] = (
            form == FormId.OfFields ? Participant.FieldsAsForm() : Participant.CurrentSubmission(form)
        )
            is { } stored
            ? new(this, _study.Version(VersionFor(_study, Participant, form, stored.ProtocolVersion)), stored)
            {
                IsSettled = TrustsStoredRows && form.Occurrence > 0,
            }
            : null;
    }

    /// <summary>The filled form that holds a value; null if it has not been received.</summary>
    /// <param name="instance">Which row or occurrence, as the expression names it.</param>
    public FormLogic? Locate(FormLogic reader, Source.Value source, string? instance)
    {
        var (own, series) = (reader.Filling, new FormId(source.Visit, source.Form));
        if (instance is null && (source.Visit, source.Form) == (own.Visit, own.Instrument))
        {
            return reader;
        }
        if (source.IsLatestFilled)
        {
            var filled = reader
                .Protocol.Names.VisitsOf(source.Form)
                .Select(visit => Find(new(visit, source.Form)))
                .OfType<FormLogic>()
                .ToList();
            return filled.FindLast(form => form.Filling.Completed.On <= own.Completed.On) ?? filled.FirstOrDefault();
        }
        if (Find(series) is { } single)
        {
            return instance is Instances.Previous or Instances.Next ? null : single;
        }

        if (reader.Protocol.FindVisit(source.Visit) is { IsUnscheduled: false })
        {
            return null;
        }

        // The forms of one unscheduled visit share their occurrences. Two logs do not share their rows.
        var isSameSeries =
            own.Occurrence > 0 && source.Visit == own.Visit && (!own.IsLogRow || source.Form == own.Instrument);

        // A row's own number and its direct neighbour are found without listing a long log.
        var step = instance switch
        {
            null or Instances.Current => 0,
            Instances.Previous => -1,
            Instances.Next => 1,
            _ => (int?)null,
        };
        if (isSameSeries && step is { } by && Find(series with { Occurrence = own.Occurrence + by }) is { } near)
        {
            return near;
        }
        if (!_numbers.TryGetValue(series, out var numbers))
        {
            _numbers[series] = numbers = [
                .. Ids.Where(id => id with { Occurrence = 0 } == series).Select(id => id.Occurrence).Distinct().Order(),
            ];
        }
        return Instances.Pick(instance, numbers, isSameSeries ? own.Occurrence : null) is { } number
            ? Find(series with { Occurrence = number })
            : null;
    }

    /// <summary>
    /// Calculates an item, after every formula that it reads. It keeps a stack of its own, since a chain of formulas
    /// can be thousands long.
    /// </summary>
    public static void Calculate(FormLogic form, Item item)
    {
        Stack<(FormLogic Form, Item Item)> waiting = new([(form, item)]);
        while (waiting.TryPeek(out var next))
        {
            if (!next.Form.Begin(next.Item))
            {
                next.Form.Finish(next.Item);
                waiting.Pop();
                continue;
            }
            foreach (var input in next.Form.FormulasReadBy(next.Item).Where(input => !input.Form.HasBegun(input.Item)))
            {
                waiting.Push(input);
            }
        }
    }
}
