using QorTrial.Domain.Protocols;
using static QorTrial.Application.Imports.Redcap.DraftText;

namespace QorTrial.Application.Imports.Redcap;

/// <summary>
/// The day offsets and windows of one arm's events, as those of visits that are anchored on enrollment.
/// </summary>
internal sealed class EventDays
{
    private readonly List<string> notes;

    public EventDays(List<ProjectEvent> events, List<string> notes)
    {
        // A schedule that starts before day 0 counts from a baseline within it; one that starts later has no day 0 to
        // enrol on.
        (this.notes, Start) = (notes, Math.Max(0, events.Min(known => known.Day)));
        if (Start != 0)
        {
            notes.Add(
                $"The day offsets of arm {events[0].Arm}, which start at {Start}: "
                    + $"enrollment is day 0, so {Start} was taken off each."
            );
        }
    }

    /// <summary>The offset that becomes day 0.</summary>
    public decimal Start { get; }

    /// <summary>As a line under a protocol's <c>visits</c>.</summary>
    /// <param name="content">The key that lists its instruments or forms.</param>
    public string Line(ProjectEvent known, string content)
    {
        decimal[] given = [known.Day - Start, Math.Abs(known.Early), Math.Abs(known.Late)];
        decimal[] days =
        [
            Math.Clamp(given[0], -VisitReader.MostDays, VisitReader.MostDays),
            .. given[1..].Select(width => Math.Min(width, VisitReader.MostWindowDays)),
        ];
        notes.AddRange(
            Array.TrueForAll(days, decimal.IsInteger) ? [] : [$"{known.Name}: fractions of a day, which were rounded."]
        );
        notes.AddRange(
            days.SequenceEqual(given)
                ? []
                : [$"{known.Name}: an offset over 100 years or a window over 10, which was cut to that."]
        );
        return $"  - {{ id: {Quoted(known.Name)}, anchor: enrollment, day: {days[0]:0}, window: {{ early: {days[1]:0}, late: {days[2]:0} }}, {content} }}";
    }
}
