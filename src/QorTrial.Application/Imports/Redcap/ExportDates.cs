using NodaTime;
using QorTrial.Application.Imports.Reading;
using QorTrial.Application.Tables;
using QorTrial.Domain;
using QorTrial.Domain.Instruments;
using QorTrial.Domain.Schedules;

namespace QorTrial.Application.Imports.Redcap;

/// <summary>
/// When a REDCap export's records were enrolled and their forms completed, which REDCap does not keep.
/// </summary>
internal sealed class ExportDates
{
    private const string NotCompleted = "[not completed]";

    private readonly ImportTable table;
    private readonly TableReader reader;
    private readonly LocalDate? everyoneEnrolled;
    private readonly List<int> completed;

    public ExportDates(ImportTable table)
    {
        (this.table, reader) = (table, table.Reader);
        completed = [.. table.Settings.Completed.Select(name => Require("completed", name)).OfType<int>()];
        if (table.Settings.Enrolled is not { } named)
        {
            table.Refuse(
                Refusal.Invalid(
                    "enrolled",
                    "REDCap has no date of enrollment of its own. "
                        + "Name the variable that holds it, or give one date for everyone."
                )
            );
        }
        else if (
            (everyoneEnrolled = Dates.Parse(named)) is null
            && (Enrolled = Require("enrolled", named)) is { } column
        )
        {
            Array.ForEach(["screenedOn", "consentedOn", "enrolledOn"], name => table.Take(column, name));
        }

        if (table.Settings.RedcapZone is { } zone)
        {
            foreach (var timestamp in Enumerable.Range(0, reader.Header.Count).Where(IsSurveyTimestamp))
            {
                reader.Zones[timestamp] = zone;
            }
        }
    }

    /// <summary>The column of the date of enrollment; null if one date holds for everyone.</summary>
    public int? Enrolled { get; }

    /// <summary>A survey's timestamp may fall on another day at the site than at the server.</summary>
    public LocalDate? EnrollmentAt(string? site) =>
        everyoneEnrolled
        ?? ReadMoment(Enrolled!.Value) switch
        {
            { Offset: not null } time when site is not null && IsSurveyTimestamp(Enrolled.Value) => time.In(
                table.Study.ZoneOf(site),
                "enrolledOn"
            ).Value?.On
                ?? time.Date,
            var given => given?.Date,
        };

    /// <summary>Null, with a remark or a fault, if the row has no date for the form.</summary>
    /// <param name="repeats">True for a row of a log, and at an unscheduled visit.</param>
    public Moment? CompletionOf(Instrument instrument, int? timestamp, bool repeats)
    {
        // A log's row is dated by when it was saved. A date in it, such as a medicine's start, does not say that.
        int?[] columns = [timestamp, .. instrument.IsLog ? [] : completed.Cast<int?>()];
        if (
            Array.Find(columns, column =>
                column is { } given && !reader.IsBlank(given) && reader[given] is not NotCompleted
            ) is
            { } dated
        )
        {
            return ReadMoment(dated);
        }

        if (!instrument.IsForm && !table.Settings.UndatedOnTarget)
        {
            reader.Faults.Add(
                reader.Row,
                $"{instrument.Id}_timestamp",
                "The form has no date. Name the variables that hold it in the option 'completed', "
                    + "or set 'undated' to target."
            );
            return null;
        }

        const string Advice = "If a variable holds the real date, name it in the option 'completed'.";
        table.Remark(
            instrument.IsLog ? "a row of a log with no survey timestamp is dated by the day of its import."
            : repeats ? $"a form of an unscheduled visit with no date is dated by the day of its import. {Advice}"
            : instrument.IsForm
                ? "a form with no date was given its visit's target day, or the nearest day on which it can have been "
                    + $"filled in. {Advice}"
            : "a form with no date was given its visit's target day, as asked, and so counts as on time."
        );
        return null;
    }

    private int? Require(string option, string name)
    {
        var column = table.Require(name);
        if (column is { } found && table.ItemsNamed(reader.Header[found]).Any(item => item.IsIdentifying))
        {
            table.Refuse(
                Refusal.Invalid(
                    option,
                    $"{Quote.Of(name)} is identifying, and this date would enter the audit trail for good. Name another variable."
                )
            );
        }

        return column;
    }

    /// <summary>
    /// REDCap itself writes these, by its server's clock. Every other time was typed by someone at a site.
    /// </summary>
    private bool IsSurveyTimestamp(int column) =>
        reader.Header[column].EndsWith("_timestamp", StringComparison.OrdinalIgnoreCase)
        && !table.ItemsNamed(reader.Header[column]).Any();

    private Moment? ReadMoment(int column)
    {
        var moment = reader[column] is NotCompleted ? null : reader.Moment(column);
        if (moment is { Time: not null, Offset: null } && IsSurveyTimestamp(column))
        {
            reader.Notice(
                "Survey timestamps were read as times at each participant's site. REDCap writes them in its server's "
                    + "time zone, so if that is another, name it in the option 'redcap-zone'."
            );
        }

        return moment;
    }
}
