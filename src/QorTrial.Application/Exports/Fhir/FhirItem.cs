using Hl7.Fhir.Model;
using NodaTime;
using NodaTime.Text;
using QorTrial.Application.Exports.Source;
using QorTrial.Domain.Forms;
using QorTrial.Domain.Instruments;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Protocols;
using static QorTrial.Application.Exports.Source.ExportText;
using ItemType = Hl7.Fhir.Model.Questionnaire.QuestionnaireItemType;

namespace QorTrial.Application.Exports.Fhir;

/// <summary>One item of one definition, as a Questionnaire asks it and as a response answers it.</summary>
/// <param name="exported">Null for a heading or a paragraph.</param>
/// <param name="languages">Its wording; empty if the study has none.</param>
internal sealed class FhirItem(Item item, ExportedItem? exported, List<ItemText> languages)
{
    private const string Extensions = "http://hl7.org/fhir/StructureDefinition/";

    public string? Language => languages.FirstOrDefault()?.Language;

    public Questionnaire.ItemComponent ToQuestion() =>
        new()
        {
            LinkId = item.Id,
            TextElement = languages.Count == 0 ? new(Printable(item.Label)) : Translated(text => text.Words.Question),
            Type = item.Type switch
            {
                FieldType.Integer => ItemType.Integer,
                FieldType.Number => ItemType.Decimal,
                FieldType.Boolean => ItemType.Boolean,
                FieldType.Choice or FieldType.Choices => ItemType.Choice,
                FieldType.Date => ItemType.Date,
                FieldType.Time => ItemType.Time,
                FieldType.DateTime => ItemType.DateTime,
                FieldType.Text => ItemType.String,
                FieldType.Note => ItemType.Text,
                _ => ItemType.Display,
            },
            Repeats = item.Type == FieldType.Choices ? true : null,
            ReadOnly = exported is not null && (item.Formula is not null || item.IsReadOnly) ? true : null,
            Extension = [.. ExtensionsOf()],
            AnswerOption =
            [
                .. OptionsOf().Select(coding => new Questionnaire.AnswerOptionComponent { Value = coding }),
            ],
        };

    /// <summary>
    /// Null for a blank without a reason. "None of these" is the item with no answer, and a reason is an answer with no
    /// value.
    /// </summary>
    /// <param name="zone">Of the site, since FHIR takes no time of a day without an offset.</param>
    public QuestionnaireResponse.ItemComponent? AnswerIn(Submission form, DateTimeZone zone) =>
        exported is null ? null
        : exported.ValueIn(form) is { } value
            ? new()
            {
                LinkId = item.Id,
                Answer =
                [
                    .. ValuesOf(value, zone).Select(one => new QuestionnaireResponse.AnswerComponent { Value = one }),
                ],
            }
        : form.Missing.TryGetValue(item.Id, out var reason)
            ? new() { LinkId = item.Id, Answer = [new() { Extension = [Absent(reason)] }] }
        : null;

    /// <summary>
    /// FHIR's list is closed, so a protocol's own reason is "unknown". Each keeps its id as the original text.
    /// </summary>
    private static Extension Absent(string reason) =>
        new(
            $"{Extensions}data-absent-reason",
            new Code(
                reason switch
                {
                    "not-done" => "not-performed",
                    "refused" => "asked-declined",
                    "not-asked" or "not-applicable" => reason,
                    _ => "unknown",
                }
            )
            {
                Extension = [new($"{Extensions}originalText", new FhirString(reason))],
            }
        );

    /// <summary>FHIR allows only single spaces within a code.</summary>
    private static string CodeOf(string code) =>
        string.Join(' ', Printable(code).Split(default(char[]), StringSplitOptions.RemoveEmptyEntries));

    private static string WithSeconds(string time, int lengthWithout) =>
        time.Length == lengthWithout ? $"{time}:00" : time;

    /// <summary>FHIR's integers have 32 bits, so a greater one is given as a decimal.</summary>
    private DataType NumberOf(decimal number) =>
        item.Type == FieldType.Integer && decimal.IsInteger(number) && Math.Abs(number) <= int.MaxValue
            ? new Integer((int)number)
            : new FhirDecimal(number);

    private IEnumerable<DataType> ValuesOf(FieldValue value, DateTimeZone zone) =>
        value switch
        {
            { Codes: { } codes } => codes.Select(CodingOf),
            { Flag: { } flag } => [new FhirBoolean(flag)],
            { Number: { } code } when item.Type == FieldType.Choice =>
            [
                new Coding
                {
                    Code = Of(code),
                    Display = languages.FirstOrDefault()?.Option(code) is { } text ? Printable(text) : null,
                },
            ],
            { Number: { } number } => [NumberOf(number)],
            _ => [TextOf(value.Text!, zone)],
        };

    /// <summary>A text that is not of the item's type, as after a redaction, stays a string.</summary>
    private DataType TextOf(string text, DateTimeZone zone) =>
        item.Type switch
        {
            FieldType.Choice => CodingOf(text),
            FieldType.Date when IsoValues.IsDate(text) || IsoValues.IsPartialDate(text) => new Date(text),
            FieldType.Time when IsoValues.IsTime(text) => new Time(WithSeconds(text, "09:30".Length)),
            FieldType.DateTime when IsoValues.IsDateTime(text) => new FhirDateTime(
                Of(
                    LocalDateTimePattern
                        .GeneralIso.Parse(WithSeconds(text, "2024-03-05T09:30".Length))
                        .Value.InZoneLeniently(zone)
                )
            ),
            _ => new FhirString(Printable(text)),
        };

    private Coding CodingOf(string code) =>
        new() { Code = CodeOf(code), Display = item.FindOption(code) is { } option ? Printable(option.Label) : null };

    /// <summary>In the order in which the form shows them.</summary>
    private IEnumerable<Coding> OptionsOf() =>
        !item.IsNumberedChoice ? item.Options.Select(option => CodingOf(option.Code))
        : languages.Count == 0 ? item.Codes.Select(code => new Coding { Code = Of(code) })
        : languages[0]
            .Words.Options.Select(option => new Coding
            {
                Code = Of(option.Code),
                DisplayElement = Translated(text => text.Option(option.Code)),
            });

    private IEnumerable<Extension> ExtensionsOf()
    {
        if (item.Limits.Min?.Number is { } least)
        {
            yield return new($"{Extensions}minValue", NumberOf(least));
        }

        if (item.Limits.Max?.Number is { } greatest)
        {
            yield return new($"{Extensions}maxValue", NumberOf(greatest));
        }

        if (item.Unit is { } unit)
        {
            yield return new($"{Extensions}questionnaire-unit", new Coding { Display = Printable(unit) });
        }

        if (item.IsHidden || item.IsRetired)
        {
            yield return new($"{Extensions}questionnaire-hidden", new FhirBoolean(true));
        }
    }

    /// <summary>In the first language, with the others as translations.</summary>
    private FhirString Translated(Func<ItemText, string?> textOf) =>
        new(Printable(textOf(languages[0])!))
        {
            Extension =
            [
                .. languages
                    .Skip(1)
                    .Select(other => new Extension
                    {
                        Url = $"{Extensions}translation",
                        Extension =
                        [
                            new("lang", new Code(other.Language)),
                            new("content", new FhirString(Printable(textOf(other)!))),
                        ],
                    }),
            ],
        };
}
