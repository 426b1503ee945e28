using System.Globalization;
using System.Text.RegularExpressions;
using NodaTime;
using QorTrial.Domain.Instruments;
using QorTrial.Domain.Protocols;
using QorTrial.Domain.Studies;

namespace QorTrial.Application.Studies;

/// <summary>What pages and the audit trail call the parts of a protocol, and how both write dates.</summary>
public static partial class ProtocolWords
{
    public static string Date(LocalDate date) => date.ToString("d MMM uuuu", CultureInfo.InvariantCulture);

    public static string Time(Instant at, DateTimeZone zone) =>
        at.InZone(zone).LocalDateTime.ToString("d MMM uuuu, HH:mm", CultureInfo.InvariantCulture);

    /// <summary>Spells out an identifier: "recoveryRoomStay" becomes "Recovery room stay".</summary>
    public static string Label(string name) =>
        WordStart().Replace(name, start => " " + start.Value.ToLowerInvariant()).Replace('-', ' ').Replace('_', ' ')
            is [var first, .. var rest]
            ? char.ToUpperInvariant(first) + rest
            : name;

    /// <summary>
    /// Its label, or else its name spelled out, with each word in the case that its criteria give it: "ASA", "Reads
    /// Korean".
    /// </summary>
    public static string Field(Protocol protocol, string name)
    {
        if (protocol.FindField(name)?.Item.Label is { } label && label != name)
        {
            return label;
        }

        var spelled = protocol
            .Eligibility.Where(criterion => criterion.Field == name)
            .SelectMany(criterion =>
                criterion.Text.Split(' ').Where((word, index) => word.Skip(index == 0 ? 1 : 0).Any(char.IsUpper))
            )
            .ToList();
        return string.Join(
            ' ',
            Label(name)
                .Split(' ')
                .Select(word => spelled.Find(known => known.Equals(word, StringComparison.OrdinalIgnoreCase)) ?? word)
        );
    }

    /// <summary>
    /// A form's title. For a questionnaire, the abbreviation that ends or begins its title, or else its id.
    /// </summary>
    public static string Instrument(Study study, string id) =>
        study.Definition(id) is { } known ? Instrument(known) : Instrument(id, "");

    internal static string Instrument(Instrument known) =>
        known.IsForm ? known.Title : Instrument(known.Id, known.Title);

    public static string Instrument(string id, string title)
    {
        var first = title.Split(' ')[0];
        var letters = string.Concat(first.Where(char.IsLetterOrDigit));
        return Abbreviation().Match(title) is { Success: true } found ? found.Groups[1].Value
            : letters.Length > 1 && id.StartsWith(letters, StringComparison.OrdinalIgnoreCase)
                ? $"{first} {id[letters.Length..].TrimStart('-', '_')}".TrimEnd()
            : id.Length <= 4 ? id.ToUpperInvariant()
            : Label(id);
    }

    public static string Criterion(Study study, string id) =>
        study.Versions.SelectMany(protocol => protocol.Eligibility).LastOrDefault(criterion => criterion.Id == id)?.Text
        ?? id;

    internal static string Arm(Study study, string id) => study.Arms.FirstOrDefault(arm => arm.Id == id)?.Label ?? id;

    public static string WithdrawalReason(Study study, string id) =>
        study.Versions.SelectMany(protocol => protocol.WithdrawalReasons).LastOrDefault(reason => reason.Id == id)?.Text
        ?? id;

    [GeneratedRegex(@"\(([^()]{2,16})\)$")]
    private static partial Regex Abbreviation();

    [GeneratedRegex(@"(?<=\p{Ll})\p{Lu}(?=\p{Ll})")]
    private static partial Regex WordStart();
}
