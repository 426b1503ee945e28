using QorTrial.Application.Tables;
using QorTrial.Tables;

namespace QorTrial.Application.Imports.Redcap;

/// <summary>How a project uses its forms, which its dictionary does not say.</summary>
internal sealed record FormUse
{
    public HashSet<string> RepeatingForms { get; init; } = [];

    public HashSet<string> RepeatingEvents { get; init; } = [];

    public HashSet<string> Surveys { get; init; } = [];

    /// <summary>Those that an export shows, in order. It does not show their days.</summary>
    public List<ProjectEvent> Events { get; init; } = [];

    public static TableReader OpenRepeats(Stream file, TableOptions options) =>
        new(file, options, TableLimits.Upload, "event_name", "unique_event_name", "form_name", "custom_form_label");

    /// <summary>
    /// Reads REDCap's list of repeating instruments and events. A row with no form repeats its whole event.
    /// </summary>
    public static FormUse OfRepeats(TableReader table)
    {
        var (use, form, visit) = (
            new FormUse(),
            table.Require("form_name", "form", "instrument"),
            table.Find("event_name", "unique_event_name")
        );
        if (table.Find("Field Type") is not null || table.Find("arm_num") is not null)
        {
            table.Faults.Add(
                table.HeaderRow,
                null,
                "This is another of REDCap's files. The list of repeating instruments and events has the columns "
                    + "event_name, form_name and custom_form_label."
            );
        }

        while (table.Faults.Count == 0 && table.Read())
        {
            use.AddRepeat(NameIn(table, form), NameIn(table, visit));
        }

        return use;
    }

    /// <summary>What the rows of an export show. A form or an event that has no rows yet does not show.</summary>
    /// <param name="groups">Gets the data access groups of the records.</param>
    public static FormUse OfExport(TableReader export, IReadOnlyList<Variable> variables, ISet<string> groups)
    {
        var (group, visit, form, instance) = (
            export.Find(ExportColumns.Group),
            export.Find("redcap_event_name"),
            export.Find("redcap_repeat_instrument"),
            export.Find("redcap_repeat_instance")
        );
        var headers = export.Header.Select(header => header.ToLowerInvariant()).ToList();
        var own = variables.Select(variable => variable.Name).ToHashSet();
        var timestamps = headers.Where(header => !own.Contains(header)).ToHashSet();
        var use = new FormUse
        {
            Surveys =
            [
                .. variables.Select(variable => variable.Form).Where(name => timestamps.Contains($"{name}_timestamp")),
            ],
        };

        // Every row has the record's id, so that column says nothing about its form.
        var formOf = variables
            .Skip(1)
            .DistinctBy(variable => variable.Name)
            .ToDictionary(variable => variable.Name, variable => variable.Form);
        foreach (var variable in variables)
        {
            formOf[$"{variable.Form}_complete"] = variable.Form;
        }

        var forms = headers.ConvertAll(header =>
            formOf.GetValueOrDefault(header) ?? formOf.GetValueOrDefault(MissingCodes.VariableOfBox(header) ?? "")
        );
        var (events, record, place) = (new OrderedDictionary<string, HashSet<string>>(), "", 0);
        while (export.Faults.Count == 0 && export.Read())
        {
            groups.UnionWith(
                group is { } given && !export.IsBlank(given) ? [Markup.Plain(export[given].ToString())] : []
            );
            var name = NameIn(export, visit);
            if (NameIn(export, instance) is not null)
            {
                use.AddRepeat(NameIn(export, form), name);
            }

            if (name is not null)
            {
                // A record's rows are in the order of the events, so a new event follows the latest that this record
                // had.
                (record, place) = export[0].SequenceEqual(record) ? (record, place) : (export[0].ToString(), -1);
                if (!events.ContainsKey(name))
                {
                    events.Insert(place < 0 ? events.Count : place + 1, name, []);
                }

                place = Math.Max(place, events.IndexOf(name));
                events[name]
                    .UnionWith(
                        forms.Where((owner, column) => owner is not null && !export.IsBlank(column)).OfType<string>()
                    );
            }
        }

        List<string> inOrder = [.. variables.Select(variable => variable.Form).Distinct()];
        use.Events.AddRange(
            events.Select(found => FormVisits.Undated(found.Key, inOrder.FindAll(found.Value.Contains)))
        );
        return use;
    }

    /// <summary>Only staff fill in a log, even if it was a survey.</summary>
    public bool IsForParticipants(string form) => Surveys.Contains(form) && !RepeatingForms.Contains(form);

    public FormUse And(FormUse other) =>
        new()
        {
            RepeatingForms = [.. RepeatingForms, .. other.RepeatingForms],
            RepeatingEvents = [.. RepeatingEvents, .. other.RepeatingEvents],
            Surveys = [.. Surveys, .. other.Surveys],
            Events = [.. Events, .. other.Events],
        };

    private static string? NameIn(TableReader table, int? column) =>
        column is { } given && !table.IsBlank(given) ? Markup.Plain(table[given].ToString()).ToLowerInvariant() : null;

    private void AddRepeat(string? form, string? visit)
    {
        if ((form ?? visit) is { } name)
        {
            (form is null ? RepeatingEvents : RepeatingForms).Add(name);
        }
    }
}
