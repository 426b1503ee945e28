namespace QorTrial.Application.Imports.Redcap;

/// <summary>What a draft lacks of the project as a whole, and what it assumes in its place.</summary>
internal static class ProjectNotes
{
    /// <param name="events">Those that were drafted, which are stand-ins where the project's XML gives none.</param>
    public static IEnumerable<string> Of(
        IReadOnlyList<Variable> variables,
        ProjectDesign design,
        DraftSettings settings,
        IReadOnlyList<ProjectEvent> events
    )
    {
        var (hasForms, hasXml) = (settings.Forms is not null, !ReferenceEquals(design, ProjectDesign.None));
        var (arms, areExported) = (events.DistinctBy(known => known.Arm).Count(), settings.Forms?.Events.Count > 0);
        List<string> unflagged =
        [
            .. variables
                .Where(variable => !variable.IsIdentifier && Variables.LooksIdentifying(variable))
                .Select(variable => variable.Name),
        ];
        (bool Applies, string Note)[] all =
        [
            (
                variables[0].IsIdentifier,
                $"The record id, {variables[0].Name}, is flagged as an identifier, "
                    + "and an import would make it the participant's id. Put study ids in its place first."
            ),
            (
                hasForms && unflagged.Count > 0,
                $"Identifiers that the project does not flag. By their names, these could be: {string.Join(", ", unflagged)}. "
                    + "Give each identifier 'identifying: true' before anything is imported, or it enters the audit trail for good."
            ),
            (
                arms > 1,
                $"The {arms} arms: everyone in a study has the same visits, "
                    + "so each arm is drafted as a study of its own."
                    + (hasForms ? " Where logic reads a value of another arm, it has a blank." : "")
            ),
            (
                design.Events.Count == 0 && !areExported,
                $"The schedule: with no events to go by, every form is at one visit, {events[0].Name}, on day 0. "
                    + (
                        events.Count > 1
                            ? "Each other event that logic reads from is a visit with the forms that it reads. "
                            : ""
                    )
                    + "A longitudinal project's events are in its project XML."
            ),
            (
                design.Events.Count == 0 && areExported,
                "The days of the events, which are in the project XML. Each event of the export is a visit on day 0 that "
                    + "stays open for ten years, with the forms that have values in it."
            ),
            (
                !hasXml && settings.Forms is { RepeatingForms.Count: 0, RepeatingEvents.Count: 0 },
                "Repeating forms and events, if the project has any. "
                    + "A dictionary does not show them: give the project XML, their list or an export."
            ),
            (
                settings.TimeZone is null,
                "Time zones, which REDCap does not keep. Every site has UTC: "
                    + "set the real ones before anything is imported."
            ),
            (
                !hasForms && design.MissingCodes.Count > 0,
                "Why a value is missing: an import reads each of "
                    + $"{string.Join(", ", design.MissingCodes.Select(entry => entry.Code))} as a blank."
            ),
            (
                !hasXml,
                "Missing data codes, which are in the project XML. If the project has any, list them as "
                    + (hasForms ? "the codes of missingReasons." : "missingCodes.")
            ),
            (
                true,
                "Eligibility criteria, milestones and withdrawal reasons, which REDCap does not keep as such. Add them."
            ),
            (
                !hasForms
                    && variables.Any(variable =>
                        variable is { Type: "text", Min: not null } or { Type: "text", Max: not null }
                    ),
                "Soft limits: REDCap warns of a number outside them, where QorTrial refuses it."
            ),
            (
                !hasForms && variables.Any(variable => variable.HasNotes),
                "Section headers and field notes. Where a question needs them, add them to its wording."
            ),
        ];
        return
        [
            .. all.Where(note => note.Applies).Select(note => note.Note),
            .. design.Features.Where(feature => !hasForms || feature != ProjectDesign.NoRepeats),
            .. variables
                .Where(variable => !hasForms && variable.HasOtherLimit && Variables.WhyNotCarried(variable) is null)
                .Select(variable => $"{variable.Form}.{variable.Name}: a limit that is not a number."),
        ];
    }

    /// <summary>What a draft with forms would have of this dictionary, and one without them lacks.</summary>
    public static string AddedByForms(IReadOnlyList<Variable> variables)
    {
        var others = variables
            .Skip(1)
            .Count(variable => variable.Type != "calc" && (Variables.WhyNotCarried(variable) is not null));
        return $"With --forms, each form is drafted with all of its variables. That would add text, dates, identifiers "
            + $"and the like ({others:N0} here), branching logic ({variables.Count(variable => variable.Branches):N0}), "
            + $"calculations of any kind ({variables.Count(variable => variable.Type == "calc"):N0}), "
            + "required fields, notes, action tags, and repeating forms and events.";
    }
}
