using System.Globalization;
using System.Text.RegularExpressions;
using NodaTime;
using NodaTime.Text;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Protocols;

namespace QorTrial.Application.Exports.Source;

/// <summary>Values as the formats spell them.</summary>
internal static partial class ExportText
{
    /// <summary>
    /// A pattern for each character that XML cannot hold: most control characters, two non-characters, and half a
    /// surrogate pair.
    /// </summary>
    public const string NotXml =
        @"[\x00-\x08\x0B\x0C\x0E-\x1F\uFFFE\uFFFF]|[\uD800-\uDBFF](?![\uDC00-\uDFFF])|(?<![\uD800-\uDBFF])[\uDC00-\uDFFF]";

    /// <summary>With the replacement character in place of each that XML and FHIR forbid.</summary>
    public static string Printable(string text) => Unprintable().Replace(text, "\uFFFD");

    /// <summary>With all its digits, and no trailing zero: 3.0 is the code 3.</summary>
    public static string Of(decimal number) =>
        number.ToString("0.############################", CultureInfo.InvariantCulture);

    public static string Of(bool flag) => flag ? "true" : "false";

    public static string Of(Instant instant) => InstantPattern.ExtendedIso.Format(instant);

    public static string Of(FieldValue value) =>
        value.Text ?? (value.Number is { } number ? Of(number) : Of(value.Flag == true));

    /// <summary>The protocol's word for it, or <c>partialDate</c>.</summary>
    public static string TypeOf(ExportedItem item) =>
        item.IsPartial ? "partialDate" : $"{item.Type}".ToLowerInvariant();

    /// <summary>With its offset. One with seconds, which no format takes, gives way to UTC.</summary>
    public static string Of(ZonedDateTime time) =>
        time.Offset.Seconds % 60 == 0
            ? OffsetDateTimePattern.Rfc3339.Format(time.ToOffsetDateTime())
            : Of(time.ToInstant());

    /// <summary>The site's time, or the date of a form that has no time.</summary>
    public static string CompletionOf(Submission submission, DateTimeZone zone) =>
        submission.Completed.At is { } at ? Of(at.InZone(zone)) : submission.Completed.ToString();

    [GeneratedRegex(NotXml)]
    private static partial Regex Unprintable();
}
