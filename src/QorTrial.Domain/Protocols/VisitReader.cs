using NodaTime;
using NodaTime.Text;
using QorTrial.Domain.Definitions;
using QorTrial.Domain.Forms.Reading;

namespace QorTrial.Domain.Protocols;

/// <summary>Reads a protocol's milestones and visits, and checks how the visits refer to each other.</summary>
internal sealed class VisitReader
{
    private const string Enrollment = "enrollment";
    private const string Randomisation = "randomisation";
    private const string VisitPrefix = "visit:";
    public const int MostDays = 36_525;
    private const int MostMonths = 1200;
    public const int MostWindowDays = 3653;

    private static readonly LocalTimePattern[] TimePatterns =
    [
        LocalTimePattern.CreateWithInvariantCulture("H:mm"),
        LocalTimePattern.CreateWithInvariantCulture("H:mm:ss"),
    ];

    private static readonly string[] TimingKeys =
    [
        "anchor",
        "day",
        "months",
        "window",
        "from",
        "until",
        "after",
        "severity",
    ];

    private readonly Names _milestones = new("milestone");
    private readonly Names _visits = new("visit");
    private readonly StudyInstruments _instruments;
    private readonly bool _isRandomised;

    /// <param name="isRandomised">
    /// Makes "randomisation" an anchor. In any other study it is a name like the rest, which a milestone may have.
    /// </param>
    public VisitReader(Entry? milestones, StudyInstruments instruments, bool isRandomised)
    {
        (_instruments, _isRandomised) = (instruments, isRandomised);
        Milestones = [.. (milestones?.List(0, 100) ?? []).Select(DeclareMilestone).OfType<string>()];
    }

    public IReadOnlyList<string> Milestones { get; }

    /// <summary>Complete once the visits have been read.</summary>
    public Names Ids => _visits;

    public IReadOnlyList<Visit> Read(Entry? visits)
    {
        var drafts = visits?.ReadEach(1, 1000, ReadVisit) ?? [];
        var byId = drafts
            .Select(draft => draft.Visit)
            .Where(visit => visit.Id.Length > 0)
            .ToDictionary(visit => visit.Id);
        if (drafts.Count > 0 && drafts.TrueForAll(draft => draft.Visit.IsUnscheduled))
        {
            visits!.Fault("A protocol needs at least one visit that is not 'unscheduled'.");
        }

        foreach (var (visit, anchor, after) in drafts)
        {
            RefuseUnscheduled(anchor, visit.Anchor.Kind == AnchorKind.Visit ? visit.Anchor.Name : null, byId);
            RefuseUnscheduled(after, visit.After?.Visit, byId);
            if (
                anchor is not null
                && visit.Anchor.Kind == AnchorKind.Visit
                && _visits.Refer(anchor, visit.Anchor.Name) is not null
                && LeadsBack(visit, byId, other => other.Anchor.Kind == AnchorKind.Visit ? other.Anchor.Name : null)
            )
            {
                anchor.Fault(
                    $"The anchors form a circle: '{visit.Id}' is anchored on itself, directly or through other visits."
                );
            }

            if (after is null || visit.After is null || _visits.Refer(after, visit.After.Visit) is not { } earlier)
            {
                continue;
            }

            if (LeadsBack(visit, byId, other => other.After?.Visit))
            {
                after.Fault($"'{visit.Id}' would have to come after itself, directly or through other visits.");
            }
            else if (
                visit.Instruments.Count > 0
                && byId[earlier].Instruments.Count > 0
                && !visit.Instruments.Intersect(byId[earlier].Instruments).Any()
            )
            {
                after.Fault(
                    $"'after' compares two forms of one instrument, but '{visit.Id}' and '{earlier}' share none."
                );
            }
        }

        return [.. drafts.Select(draft => draft.Visit)];
    }

    private static void RefuseUnscheduled(Entry? entry, string? named, Dictionary<string, Visit> byId)
    {
        if (named is not null && byId.GetValueOrDefault(named) is { IsUnscheduled: true })
        {
            entry?.Fault($"'{named}' is unscheduled. It has no one date that another visit could count from.");
        }
    }

    private static bool LeadsBack(Visit start, Dictionary<string, Visit> byId, Func<Visit, string?> next)
    {
        var visit = start;
        for (var steps = 0; steps < byId.Count && next(visit) is { } id && byId.TryGetValue(id, out visit); steps++)
        {
            if (id == start.Id)
            {
                return true;
            }
        }

        return false;
    }

    private string? DeclareMilestone(Entry entry)
    {
        if (Enrollment.Equals(entry.Scalar, StringComparison.OrdinalIgnoreCase))
        {
            entry.Fault("'enrollment' is an anchor of every study, and cannot be a milestone.");
            return null;
        }

        if (_isRandomised && Randomisation.Equals(entry.Scalar, StringComparison.OrdinalIgnoreCase))
        {
            entry.Fault("'randomisation' is an anchor of every randomised study, and cannot be a milestone.");
            return null;
        }

        return _milestones.Declare(entry);
    }

    private Draft ReadVisit(Section section)
    {
        var id = _visits.Declare(section.Required("id")) ?? "";
        if (section.Optional("unscheduled")?.Flag() == true)
        {
            foreach (var key in TimingKeys)
            {
                section.Optional(key)?.Fault($"An unscheduled visit has no window, and takes no '{key}'.");
            }
            return new Draft(Visit.Unscheduled(id, ReadInstruments(section)), null, null);
        }

        var anchor = section.Required("anchor");
        var offset = section.OneOf("day", "months") switch
        {
            ("day", { } days) => Period.FromDays(days.Integer(-MostDays, MostDays) ?? 0),
            ("months", { } months) => Period.FromMonths(months.Integer(-MostMonths, MostMonths) ?? 0),
            _ => Period.Zero,
        };

        var (fromEntry, untilEntry) = (section.Optional("from"), section.Optional("until"));
        var (from, until) = (
            ReadTime(fromEntry),
            untilEntry?.Scalar is "24:00" or "24:00:00" ? null : ReadTime(untilEntry)
        );
        var faultsBefore = section.Entry.Faults.Count;
        var (early, late) = section
            .Optional("window")
            ?.Read(window => (ReadDays(window.Optional("early")), ReadDays(window.Optional("late"))))
            ?? default;
        if (early + late == 0 && until <= (from ?? LocalTime.Midnight) && section.Entry.Faults.Count == faultsBefore)
        {
            untilEntry?.Fault(
                "The window is one day long, so 'until' must be later than 'from'. To run past midnight, add 'window: "
                    + "{ late: 1 }'."
            );
        }

        Entry? earlier = null;
        var gap = section
            .Optional("after")
            ?.Read(after =>
                ((earlier = after.Required("visit"))?.Text(), after.Required("hours")?.Number(0, MostWindowDays * 24))
                    is ({ } name, var hours)
                    ? new Gap(name, hours ?? 0)
                    : null
            );

        var severity = section.Optional("severity")?.Word<Severity>() ?? Severity.Minor;
        var visit = new Visit(
            id,
            ReadAnchor(anchor),
            offset,
            early,
            late,
            from,
            until,
            gap,
            severity,
            ReadInstruments(section)
        );
        return new Draft(visit, anchor, earlier);
    }

    private Anchor ReadAnchor(Entry? entry)
    {
        if (entry?.Text() is not { } text || text == Enrollment)
        {
            return new Anchor(AnchorKind.Enrollment, Enrollment);
        }

        if (_isRandomised && text == Randomisation)
        {
            return new Anchor(AnchorKind.Randomisation, Randomisation);
        }

        if (text.StartsWith(VisitPrefix, StringComparison.Ordinal))
        {
            return new Anchor(AnchorKind.Visit, text[VisitPrefix.Length..].Trim());
        }

        if (!Milestones.Contains(text))
        {
            string[] fixedAnchors = _isRandomised ? [Enrollment, Randomisation] : [Enrollment];
            var suggestion = entry.Faults.IsFull ? "" : Spelling.Suggest(text, [.. fixedAnchors, .. Milestones]);
            entry.Fault(
                $"There is no anchor {Quote.Of(text)}.{suggestion} "
                    + $"An anchor is {string.Join(", ", fixedAnchors.Select(Quote.Of))}, "
                    + "one of the 'milestones', or 'visit:ID'."
            );
        }

        return new Anchor(AnchorKind.Milestone, text);
    }

    /// <summary>The visit's questionnaires, and then its forms.</summary>
    private List<string> ReadInstruments(Section visit)
    {
        var forms = visit.Optional("forms");
        var instruments = forms is null ? visit.Required("instruments") : visit.Optional("instruments");
        var names = new Names("instrument");
        List<string> ids = [];
        void Take(IReadOnlyList<Entry>? entries, Action<string, Entry> use)
        {
            foreach (var entry in entries ?? [])
            {
                if (names.Declare(entry) is { } id)
                {
                    use(id, entry);
                    ids.Add(id);
                }
            }
        }

        Take(instruments?.List(forms is null ? 1 : 0, StudyInstruments.Most), _instruments.Use);
        Take(forms?.List(ids.Count == 0 ? 1 : 0, FormReader.MostForms), _instruments.UseForm);
        return ids;
    }

    private static int ReadDays(Entry? entry) => entry?.Integer(0, MostWindowDays) ?? 0;

    private static LocalTime? ReadTime(Entry? entry)
    {
        if (
            TimePatterns
                .Select(pattern => pattern.Parse(entry?.Scalar ?? ""))
                .FirstOrDefault(result => result.Success) is
            { } parsed
        )
        {
            return parsed.Value;
        }

        entry?.Expected("a time of day such as 06:00 or 18:30");
        return null;
    }

    /// <summary>A visit with the entries that name other visits, which may come later in the file.</summary>
    private sealed record Draft(Visit Visit, Entry? Anchor, Entry? After);
}
