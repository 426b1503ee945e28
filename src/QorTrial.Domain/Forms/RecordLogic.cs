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
    private readonly OrderedDictionary<FormId, FormLogic> _forms = [];
    private Dictionary<FormId, List<int>>? _numbers;

    /// <param name="entered">Takes the place of what is stored for its form, as while that is being entered.</param>
    public RecordLogic(Study study, Participant participant, Submission? entered = null)
    {
        Participant = participant;
        foreach (
            var filling in participant
                .CurrentSubmissions.Prepend(participant.FieldsAsForm())
                .Append(entered)
                .OfType<Submission>()
        )
        {
            var version = ReferenceEquals(filling, entered)
                ? filling.ProtocolVersion
                : VersionFor(study, participant, filling.Form, filling.ProtocolVersion);
            _forms[filling.Form] = new(this, study.Version(version), filling);
        }
    }

    public Participant Participant { get; }

    /// <summary>The participant's fields, and then their current forms.</summary>
    public IEnumerable<FormLogic> Forms => _forms.Values;

    public FormLogic Fields => _forms[new("", "")];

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
    public FormLogic? Find(FormId form) => _forms.GetValueOrDefault(form);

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

        _numbers ??= _forms
            .Keys.GroupBy(id => id with { Occurrence = 0 }, id => id.Occurrence)
            .ToDictionary(form => form.Key, form => form.Order().ToList());

        // The forms of one unscheduled visit share their occurrences. Two logs do not share their rows.
        var isSameSeries =
            own.Occurrence > 0 && source.Visit == own.Visit && (!own.IsLogRow || source.Form == own.Instrument);
        return
            Instances.Pick(instance, _numbers.GetValueOrDefault(series, []), isSameSeries ? own.Occurrence : null)
                is { } number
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
