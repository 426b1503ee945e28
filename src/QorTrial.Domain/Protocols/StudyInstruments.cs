using QorTrial.Domain.Definitions;
using QorTrial.Domain.Forms.Reading;
using QorTrial.Domain.Instruments;

namespace QorTrial.Domain.Protocols;

/// <summary>
/// The instruments that a protocol's visits can name: its own questionnaires and forms, and the built-ins with its
/// settings. An own definition hides a built-in of the same id, so that a release that adds one breaks no protocol.
/// </summary>
internal sealed class StudyInstruments
{
    /// <summary>
    /// In a protocol, and so also in one visit: a REDCap project with no events has all its forms in one.
    /// </summary>
    public const int Most = 200;

    private readonly IReadOnlyDictionary<string, string>? _pinned;
    private readonly Dictionary<string, Instrument?> _known = [];
    private readonly OrderedDictionary<string, Instrument> _used = [];
    private readonly OrderedDictionary<string, string> _builtInDefinitions = [];
    private readonly HashSet<string> _usedIds = new(StringComparer.OrdinalIgnoreCase);

    private readonly Names _names = new("instrument");
    private readonly List<string> _forms = [];

    public StudyInstruments(Entry? instruments, IReadOnlyDictionary<string, string>? pinned)
    {
        _pinned = pinned;
        foreach (var (key, value) in instruments?.Pairs(0, Most) ?? [])
        {
            if (_names.Declare(key) is { } id)
            {
                var isOwn = value.Node is MappingNode mapping && (mapping.Has("items") || mapping.Has("scales"));
                _known[id] = isOwn ? InstrumentReader.ReadInline(id, value) : Configure(FindBuiltIn(id, key), value);
            }
        }
    }

    public IReadOnlyDictionary<string, string> BuiltInDefinitions => _builtInDefinitions;

    public void AddForms(Entry? forms, FormReader reader)
    {
        foreach (var (key, value) in forms?.Pairs(0, FormReader.MostForms) ?? [])
        {
            if (_names.Declare(key) is { } id)
            {
                _known[id] = reader.Read(id, value);
                _forms.Add(id);
            }
            else
            {
                reader.Skip();
            }
        }
    }

    /// <summary>In the order in which the visits first name them, and then the forms that no visit names.</summary>
    public IReadOnlyDictionary<string, Instrument> Finish()
    {
        foreach (var form in _forms.Select(id => _known[id]).OfType<Instrument>())
        {
            _used.TryAdd(form.Id, form);
        }
        return _used;
    }

    /// <summary>Takes up a form that a visit names among its <c>forms</c>.</summary>
    public void UseForm(string id, Entry entry)
    {
        if (_forms.Contains(id))
        {
            Use(id, entry);
        }
        else
        {
            var hint =
                _known.ContainsKey(id) || BuiltInInstruments.Ids.Contains(id)
                    ? " It is a questionnaire: name it under 'instruments'."
                : entry.Faults.IsFull ? ""
                : Spelling.Suggest(id, _forms);
            entry.Fault($"There is no form '{id}'.{hint}");
        }
    }

    /// <summary>Takes up the instrument that a visit names.</summary>
    public void Use(string id, Entry entry)
    {
        if (_known.GetValueOrDefault(id) is { IsLog: true })
        {
            entry.Fault($"'{id}' is a log, which belongs to no visit. Take it out of this list.");
            return;
        }

        if (!_known.TryGetValue(id, out var instrument) && (instrument = FindBuiltIn(id, entry)) is not null)
        {
            _known[id] = instrument;
        }

        if (instrument is not null && _used.TryAdd(id, instrument) && !_usedIds.Add(id))
        {
            entry.Fault($"'{id}' differs only in letter case from another instrument of this study.");
        }
    }

    private Instrument? FindBuiltIn(string id, Entry entry)
    {
        var instrument = BuiltInInstruments.Find(id);
        if (_pinned?.GetValueOrDefault(id) is { } source && source != instrument?.Source)
        {
            var parsed = InstrumentReader.Read(source);
            instrument = parsed.Value;
            foreach (var fault in parsed.Faults)
            {
                entry.Fault($"The stored definition of '{id}' has a fault on its line {fault.Line}. {fault.Message}");
            }
        }
        else if (instrument is null)
        {
            var suggestion = entry.Faults.IsFull
                ? ""
                : Spelling.Suggest(id, BuiltInInstruments.Ids.Concat(_known.Keys));
            entry.Fault(
                $"There is no instrument '{id}'.{suggestion} Built in are {string.Join(", ", BuiltInInstruments.Ids)}; "
                    + "a study defines its own under 'instruments', with 'items' and 'scales'."
            );
        }

        if (instrument is not null)
        {
            _builtInDefinitions[id] = instrument.Source;
        }

        return instrument;
    }

    private static Instrument? Configure(Instrument? instrument, Entry settings)
    {
        if (instrument is null || settings.Node is ScalarNode { IsNull: true })
        {
            return instrument;
        }

        foreach (var (key, value) in settings.Pairs(0, 10))
        {
            if ((key.Text(), value.Text()) is not ({ } name, { } choice))
            {
                continue;
            }

            if (instrument.FaultOfSetting(name, choice) is { } fault)
            {
                value.Fault(fault);
            }
            else
            {
                instrument = instrument.With(name, choice);
            }
        }

        return instrument;
    }
}
