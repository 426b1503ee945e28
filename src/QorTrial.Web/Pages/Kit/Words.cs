using System.Globalization;
using System.Text.RegularExpressions;
using NodaTime;
using QorTrial.Application.Access;
using QorTrial.Application.Studies;
using QorTrial.Domain.Protocols;
using QorTrial.Domain.Schedules;
using QorTrial.Domain.Studies;

namespace QorTrial.Web.Pages.Kit;

/// <summary>How pages write values. A month is always a name, so that no country misreads a date.</summary>
public static partial class Words
{
    private static readonly CultureInfo Culture = CultureInfo.InvariantCulture;

    public static string? Date(LocalDate? date) => date is { } known ? ProtocolWords.Date(known) : null;

    public static string Time(Instant at, DateTimeZone zone) => ProtocolWords.Time(at, zone);

    /// <summary>For a moment of the whole study, which has no one site's time.</summary>
    public static string Utc(Instant at) => $"{Time(at, DateTimeZone.Utc)} UTC";

    public static string Month(LocalDate date) => date.ToString("MMM uuuu", Culture);

    public static string Clock(LocalTime time) => time.ToString("HH:mm", Culture);

    /// <summary>At most that many decimals; a dash for null.</summary>
    public static string Number(decimal? number, int decimals = 2) =>
        number?.ToString("#,0." + new string('#', decimals), Culture) ?? "–";

    /// <summary>Exactly that many decimals; a dash for null.</summary>
    public static string Fixed(double? number, int decimals) =>
        number?.ToString("#,0." + new string('0', decimals), Culture) ?? "–";

    /// <summary>To a tenth. Only all is 100%, and only none is 0%.</summary>
    public static string Percent(double? share) =>
        share is { } known
            ? $"{Number(known is > 0 and < 1 ? Math.Clamp((decimal)known * 100, 0.1m, 99.9m) : (decimal)known * 100, 1)}%"
            : "–";

    /// <summary>With every decimal and no separators, as an input takes it.</summary>
    public static string? Exact(decimal? number) => number?.ToString(Culture);

    public static string Count(long count, string noun) => $"{Number(count)} {noun}{(count == 1 ? "" : "s")}";

    public static string Label(string name) => ProtocolWords.Label(name);

    public static string Of(Enum value) => Label(value.ToString());

    public static string Field(Protocol protocol, string name) => ProtocolWords.Field(protocol, name);

    /// <summary>A choice that has no label is spelled out, as it is among a participant's details.</summary>
    internal static string Level(Protocol protocol, Factor factor, string level) =>
        factor.LabelIn(protocol, level) is var label && label == level && factor.Name != Factor.Site
            ? Label(level)
            : label;

    public static string Instrument(Study study, string id) => ProtocolWords.Instrument(study, id);

    public static string Instruments(Study study, IEnumerable<string> ids) =>
        string.Join(", ", ids.Select(id => Instrument(study, id)));

    /// <summary>Its days, with its hours where it does not take whole days.</summary>
    public static string Window(Window window, DateTimeZone zone)
    {
        var (opens, closes) = (window.Opens.InZone(zone).TimeOfDay, window.Closes.InZone(zone).TimeOfDay);
        var (from, until) = (
            opens == LocalTime.Midnight ? null : Clock(opens),
            closes == LocalTime.Midnight ? null : Clock(closes)
        );
        return window.FirstDay != window.LastDay
                ? $"{Date(window.FirstDay)} {from}".TrimEnd() + $" – {Date(window.LastDay)} {until}".TrimEnd()
            : (from ?? until) is null ? $"{Date(window.FirstDay)}"
            : $"{Date(window.FirstDay)}, {from ?? "00:00"}–{until ?? "24:00"}";
    }

    public static string Completed(CompletionTime completed, DateTimeZone zone) =>
        completed.At is { } at ? Time(at, zone) : $"{Date(completed.On)}";

    public static string Criterion(Study study, string id) => ProtocolWords.Criterion(study, id);

    public static string WithdrawalReason(Study study, string id) => ProtocolWords.WithdrawalReason(study, id);

    /// <summary>An actor without their account's id, which the audit trail keeps.</summary>
    public static string Who(string actor) => AccountId().Replace(actor, "");

    [GeneratedRegex($@" \((?:{Account.PersonPrefix}|{Account.ServicePrefix})[^ ]+\)$")]
    private static partial Regex AccountId();
}
