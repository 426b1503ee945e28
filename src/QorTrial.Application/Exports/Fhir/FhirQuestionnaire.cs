using System.Security.Cryptography;
using System.Text;
using Hl7.Fhir.Model;
using QorTrial.Application.Exports.Source;
using QorTrial.Domain.Instruments;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Protocols;
using static QorTrial.Application.Exports.Source.ExportText;
using ItemType = Hl7.Fhir.Model.Questionnaire.QuestionnaireItemType;

namespace QorTrial.Application.Exports.Fhir;

/// <summary>
/// One definition of an instrument or a form as a Questionnaire, and the responses to it. The visit, the site, the
/// occurrence and the scales are read-only items.
/// </summary>
internal sealed class FhirQuestionnaire(
    ExportedForm exportedForm,
    ExportedForm.Definition definition,
    ExportSource source
)
{
    private const string VisitLink = "form.visit";
    private const string SiteLink = "form.site";
    private const string OccurrenceLink = "form.occurrence";

    private readonly Instrument instrument = definition.Instrument;
    private readonly List<FhirItem> items =
    [
        .. from item in definition.Instrument.Items
        let exported = item.IsIdentifying ? null : exportedForm.Find(item.Id)
        where exported is not null || item.Type == FieldType.Display
        select new FhirItem(item, exported, source.TextsOf(definition.Instrument, item)),
    ];
    private readonly string id = UuidOf($"{source.Study.Id}/instrument/{exportedForm.Id}/{definition.Key}");
    private readonly string participants = $"urn:uuid:{UuidOf($"{source.Study.Id}/participants")}";

    private string? Language => items.FirstOrDefault()?.Language;

    public Questionnaire ToQuestionnaire() =>
        new()
        {
            Id = id,
            Meta = MetaOf(),
            Language = Language,
            Url = $"urn:uuid:{id}",
            Identifier = [new(null, instrument.Id)],
            Version = definition.Key,
            Title = Printable(instrument.Title),
            Status = PublicationStatus.Active,
            Experimental = source.IsSynthetic,
            SubjectType = [ResourceType.Patient],
            Copyright = instrument.Licence is { } licence ? Printable(licence) : null,
            Item = Present([
                ReadOnly(VisitLink, "Visit", ItemType.String),
                ReadOnly(SiteLink, "Site", ItemType.String),
                exportedForm.Repeats ? ReadOnly(OccurrenceLink, "Occurrence or row", ItemType.Integer) : null,
                .. items.Select(item => item.ToQuestion()),
                .. instrument.Scales.Select(scale => ReadOnly(LinkOf(scale), scale.Label, ItemType.Decimal)),
            ]),
        };

    /// <summary>A blank without a reason, and a score that could not be computed, are left out.</summary>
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
            Item = Present([
                form.IsLogRow ? null : Answer(VisitLink, new FhirString(form.Visit)),
                Answer(SiteLink, new FhirString(form.Site)),
                form.Occurrence == 0 ? null : Answer(OccurrenceLink, new Integer(form.Occurrence)),
                .. items.Select(item => item.AnswerIn(form, source.Study.ZoneOf(form.Site))),
                .. instrument
                    .Scales.Where(scale => form.Scores.GetValueOrDefault(scale.Id) is not null)
                    .Select(scale => Answer(LinkOf(scale), new FhirDecimal(form.Scores[scale.Id]))),
            ]),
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

    private static Questionnaire.ItemComponent ReadOnly(string link, string text, ItemType type) =>
        new()
        {
            LinkId = link,
            Text = Printable(text),
            Type = type,
            ReadOnly = true,
        };

    private static List<T> Present<T>(IEnumerable<T?> entries)
        where T : class => [.. entries.OfType<T>()];

    private Meta? MetaOf() =>
        source.IsSynthetic
            ? new()
            {
                Security = [new("http://terminology.hl7.org/CodeSystem/v3-ActReason", "HTEST", "test health data")],
            }
            : null;
}
