using System.Security.Cryptography;
using System.Text;
using Hl7.Fhir.Model;
using QorTrial.Application.Exports.Source;
using QorTrial.Domain.Instruments;
using QorTrial.Domain.Participants;
using static QorTrial.Application.Exports.Source.ExportText;
using ItemType = Hl7.Fhir.Model.Questionnaire.QuestionnaireItemType;

namespace QorTrial.Application.Exports.Fhir;

/// <summary>
/// One definition of an instrument as a Questionnaire, and the responses to it. The visit, the site and the scores are
/// read-only items.
/// </summary>
internal sealed class FhirQuestionnaire(Instrument instrument, ExportSource source)
{
    private const string Extensions = "http://hl7.org/fhir/StructureDefinition/";
    private const string VisitLink = "form.visit";
    private const string SiteLink = "form.site";

    private readonly Dictionary<string, List<ItemText>> texts = instrument.Items.ToDictionary(
        item => item.Id,
        item => source.TextsOf(instrument, item)
    );
    private readonly string id = UuidOf($"{source.Study.Id}/instrument/{instrument.Id}/{instrument.Digest}");
    private readonly string participants = $"urn:uuid:{UuidOf($"{source.Study.Id}/participants")}";

    private string? Language => texts[instrument.Items[0].Id].FirstOrDefault()?.Language;

    public Questionnaire ToQuestionnaire() =>
        new()
        {
            Id = id,
            Meta = MetaOf(),
            Language = Language,
            Url = $"urn:uuid:{id}",
            Identifier = [new(null, instrument.Id)],
            Version = instrument.Digest,
            Title = Printable(instrument.Title),
            Status = PublicationStatus.Active,
            Experimental = source.IsSynthetic,
            SubjectType = [ResourceType.Patient],
            Copyright = instrument.Licence is { } licence ? Printable(licence) : null,
            Item =
            [
                new()
                {
                    LinkId = VisitLink,
                    Text = "Visit",
                    Type = ItemType.String,
                    ReadOnly = true,
                },
                new()
                {
                    LinkId = SiteLink,
                    Text = "Site",
                    Type = ItemType.String,
                    ReadOnly = true,
                },
                .. instrument.Items.Select(ItemOf),
                .. instrument.Scales.Select(scale => new Questionnaire.ItemComponent
                {
                    LinkId = LinkOf(scale),
                    Text = Printable(scale.Label),
                    Type = ItemType.Decimal,
                    ReadOnly = true,
                }),
            ],
        };

    /// <summary>A blank item, and a score that could not be computed, are left out.</summary>
    public QuestionnaireResponse ResponseOf(ExportedParticipant exported, Submission form) =>
        new()
        {
            Id = UuidOf($"{source.Study.Id}/submission/{form.Id}"),
            Meta = MetaOf(),
            Language = Language,
            Identifier = new(null, form.Id),
            Questionnaire = $"urn:uuid:{id}",
            Status = exported.WasCorrected(form)
                ? QuestionnaireResponse.QuestionnaireResponseStatus.Amended
                : QuestionnaireResponse.QuestionnaireResponseStatus.Completed,
            Subject = new() { Type = "Patient", Identifier = new(participants, exported.Participant.Id) },
            Authored = CompletionOf(form, source.Study.ZoneOf(form.Site)),
            Item =
            [
                Answer(VisitLink, new FhirString(form.Visit)),
                Answer(SiteLink, new FhirString(form.Site)),
                .. instrument
                    .Items.Where(item => form.Answers.ContainsKey(item.Id))
                    .Select(item =>
                        Answer(
                            item.Id,
                            item.Codes.Count == 0
                                ? new FhirDecimal(form.Answers[item.Id])
                                : CodingOf(item, form.Answers[item.Id])
                        )
                    ),
                .. instrument
                    .Scales.Where(scale => form.Scores.GetValueOrDefault(scale.Id) is not null)
                    .Select(scale => Answer(LinkOf(scale), new FhirDecimal(form.Scores[scale.Id]))),
            ],
        };

    /// <summary>A name-based UUID (version 8), so that loading a later export updates the same resources.</summary>
    private static string UuidOf(string name)
    {
        var hash = SHA256.HashData(Encoding.UTF8.GetBytes($"qortrial/{name}"));
        (hash[6], hash[8]) = ((byte)((hash[6] & 0x0F) | 0x80), (byte)((hash[8] & 0x3F) | 0x80));
        return new Guid(hash.AsSpan(0, 16), bigEndian: true).ToString();
    }

    private static string LinkOf(Scale scale) => $"score.{scale.Id}";

    private static QuestionnaireResponse.ItemComponent Answer(string link, DataType value) =>
        new() { LinkId = link, Answer = [new() { Value = value }] };

    /// <summary>In the first language, with the others as translations.</summary>
    private static FhirString Translated(List<ItemText> languages, Func<ItemText, string?> textOf) =>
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

    private Meta? MetaOf() =>
        source.IsSynthetic
            ? new()
            {
                Security = [new("http://terminology.hl7.org/CodeSystem/v3-ActReason", "HTEST", "test health data")],
            }
            : null;

    private Coding CodingOf(Item item, decimal code) =>
        new()
        {
            Code = Of(code),
            Display = texts[item.Id].FirstOrDefault()?.Option(code) is { } text ? Printable(text) : null,
        };

    private Questionnaire.ItemComponent ItemOf(Item item)
    {
        var languages = texts[item.Id];
        var question = new Questionnaire.ItemComponent
        {
            LinkId = item.Id,
            TextElement =
                languages.Count == 0 ? new(Printable(item.Label)) : Translated(languages, text => text.Words.Question),
            Type = item.Codes.Count == 0 ? ItemType.Decimal : ItemType.Choice,
        };
        if (item.Codes.Count == 0)
        {
            question.Extension =
            [
                new($"{Extensions}minValue", new FhirDecimal(item.Min)),
                new($"{Extensions}maxValue", new FhirDecimal(item.Max)),
            ];
            return question;
        }

        // Options stand in the order in which the form shows them.
        var codes =
            languages.Count == 0
                ? item.Codes.Select(code => (decimal)code)
                : languages[0].Words.Options.Select(option => option.Code);
        question.AnswerOption =
        [
            .. codes.Select(code => new Questionnaire.AnswerOptionComponent
            {
                Value = new Coding
                {
                    Code = Of(code),
                    DisplayElement = languages.Count == 0 ? null : Translated(languages, text => text.Option(code)),
                },
            }),
        ];
        return question;
    }
}
