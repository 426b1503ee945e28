using static QorTrial.Application.Imports.Redcap.DraftText;

namespace QorTrial.Application.Imports.Redcap;

/// <summary>
/// One arm of a project as a protocol without forms: participant fields, and instruments that are scored.
/// </summary>
internal sealed class ArmInstruments(IReadOnlyList<Variable> variables, ProjectDesign design, List<string> notes)
{
    private readonly List<InstrumentDraft> forms =
    [
        .. variables
            .Skip(1)
            .GroupBy(variable => variable.Form, (name, members) => new InstrumentDraft(name, [.. members])),
    ];

    public IEnumerable<string> FormNames => forms.Select(form => form.Name);

    /// <summary>By the id of each instrument that has been drafted.</summary>
    public Dictionary<string, string> Wordings { get; } = [];

    /// <param name="head">The protocol's lines before its fields.</param>
    public string ProtocolOf(string[] head, List<ProjectEvent> events)
    {
        // The form with the record's id describes the person, unless it is taken again or nothing else would be left to
        // schedule.
        var used = forms.FindAll(form => events.Exists(known => known.Forms.Contains(form.Name)));
        var entry = used.Find(form => form.Name == variables[0].Form);
        var asFields =
            entry is not null
            && events.Count(known => known.Forms.Contains(entry.Name)) == 1
            && used.Exists(form => form != entry && !form.IsEmpty && IsId(form.Name));
        var fields = asFields ? FieldsOf(entry!.Name) : [];
        used.RemoveAll(form => asFields && form == entry);
        notes.AddRange(used.SelectMany(form => form.Notes));
        notes.AddRange(
            used.Where(form => form.IsEmpty || !IsId(form.Name))
                .Select(form =>
                    $"{form.Name}: the whole form, since {(form.IsEmpty ? "nothing in it can be an item" : "its name cannot be an id")}."
                )
        );
        used.RemoveAll(form => form.IsEmpty || !IsId(form.Name));
        used.ForEach(form => Wordings[form.Name] = form.Wording());
        string[] lines =
        [
            .. head,
            .. fields.Count > 0 ? ["", "fields:", .. fields] : Array.Empty<string>(),
            "",
            "visits:",
            .. VisitsOf(events, used),
            "",
            "instruments:",
            .. used.SelectMany(form => form.Yaml(design.FormTitles.GetValueOrDefault(form.Name, form.Name))),
            "",
        ];
        return string.Join('\n', lines);
    }

    private List<string> FieldsOf(string form)
    {
        var members = variables
            .Skip(1)
            .Where(variable => variable.Form == form)
            .ToLookup(variable => Variables.WhyNotCarried(variable) is null);
        notes.AddRange(
            members[false].Select(variable => $"{form}.{variable.Name}: {Variables.WhyNotCarried(variable)}")
        );
        notes.AddRange(
            members[true]
                .Where(variable => variable.Branches)
                .Select(variable => $"{form}.{variable.Name}: its branching logic. The field may be left blank.")
        );
        return [.. members[true].SelectMany(Variables.FieldsOf)];
    }

    private IEnumerable<string> VisitsOf(List<ProjectEvent> events, List<InstrumentDraft> used)
    {
        var days = new EventDays(events, notes);
        foreach (var known in events)
        {
            List<string> instruments = [.. known.Forms.Intersect(used.Select(form => form.Name))];
            if (instruments.Count == 0)
            {
                notes.Add($"{known.Name}: the event, since none of its forms became an instrument.");
                continue;
            }

            yield return days.Line(known, $"instruments: {List(instruments)}");
        }
    }
}
