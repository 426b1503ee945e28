using System.Globalization;
using System.Text;
using System.Xml;
using System.Xml.Linq;
using QorTrial.Domain;

namespace QorTrial.Application.Imports.Redcap;

/// <param name="Name">The unique name, as an export has it.</param>
public sealed record ProjectEvent(
    string Name,
    string Arm,
    decimal Day,
    decimal Early,
    decimal Late,
    IReadOnlyList<string> Forms
);

/// <summary>What a project's XML says beyond its dictionary.</summary>
/// <param name="Events">None in a classic project.</param>
/// <param name="Groups">The data access groups, by the names that people see.</param>
/// <param name="Features">Whatever else it uses that a protocol has no place for, as sentences.</param>
public sealed record ProjectDesign(
    string? Title,
    IReadOnlyList<ProjectEvent> Events,
    IReadOnlyDictionary<string, string> FormTitles,
    IReadOnlyList<string> Groups,
    IReadOnlyList<string> Features
)
{
    public static readonly ProjectDesign None = new(null, [], new Dictionary<string, string>(), [], []);

    /// <summary>The one of the <see cref="Features"/> that a draft with forms does carry over.</summary>
    internal const string NoRepeats =
        "Repeating forms and events: a visit has one form of each instrument, so only first instances are imported.";

    private const long MostCharacters = 256L << 20;

    internal static readonly XNamespace Odm = "http://www.cdisc.org/ns/odm/v1.3";
    internal static readonly XNamespace Redcap = "https://projectredcap.org";

    private static readonly (string Element, string Sentence)[] Unsupported =
    [
        ("RepeatingInstrument", NoRepeats),
        ("RepeatingEvent", NoRepeats),
        ("UserRoles", "User roles: invite people, and give them roles, in QorTrial."),
        ("Surveys", "Survey settings and invitations."),
        ("Alerts", "Alerts and notifications: set up alert rules anew."),
        ("Randomization", "Randomization."),
    ];

    /// <summary>What the project's exports have in place of a value that they lack.</summary>
    internal IReadOnlyList<(string Code, string Label)> MissingCodes { get; init; } = [];

    /// <summary>The project's dictionary. The first is the record's id.</summary>
    internal IReadOnlyList<Variable> Variables { get; init; } = [];

    internal FormUse Use { get; init; } = new();

    /// <summary>Reads the metadata, and stops before any records that follow it.</summary>
    public static Outcome<ProjectDesign> Read(Stream file)
    {
        // A file may declare a legacy code page.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            using var reader = XmlReader.Create(
                file,
                new()
                {
                    DtdProcessing = DtdProcessing.Prohibit,
                    XmlResolver = null,
                    MaxCharactersInDocument = MostCharacters,
                }
            );
            if (!reader.ReadToFollowing("Study", Odm.NamespaceName))
            {
                return Refusal.Invalid("project", "This is not a REDCap project XML: it has no ODM Study element.");
            }

            using var study = reader.ReadSubtree();
            return Of(XElement.Load(study));
        }
        catch (XmlException failure)
        {
            return Refusal.Invalid(
                "project",
                failure.Message.Contains("DTD", StringComparison.Ordinal)
                    ? "The file has a document type definition (DTD), "
                        + "which REDCap does not write and QorTrial does not read."
                    : $"The file cannot be read as REDCap's XML. {failure.Message}"
            );
        }
    }

    private static ProjectDesign Of(XElement study)
    {
        static string? Text(XElement element, XName name) =>
            (string?)element.Attribute(name) is { Length: > 0 } text ? Markup.Plain(text) : null;
        static decimal Days(XElement element, string name) =>
            Text(element, Redcap + name) is not { } text ? 0
            : decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var days)
            && Math.Abs(days) < 1_000_000
                ? days
            : throw new XmlException(
                $"The {name} of the event {Quote.Of(Text(element, "Name"))} is {Quote.Of(text)}, "
                    + "which is no number of days."
            );

        IEnumerable<string> Named(string element, XName name) =>
            study.Descendants(Redcap + element).Select(found => Text(found, name)).OfType<string>();

        List<ProjectEvent> events =
        [
            .. from definition in study.Descendants(Odm + "StudyEventDef")
            let name = Text(definition, Redcap + "UniqueEventName")
            where name is not null
            select new ProjectEvent(
                name,
                Text(definition, Redcap + "ArmNum") ?? "1",
                Days(definition, "DayOffset"),
                Days(definition, "OffsetMin"),
                Days(definition, "OffsetMax"),
                [
                    .. definition
                        .Elements(Odm + "FormRef")
                        .Select(form => Text(form, Redcap + "FormName"))
                        .OfType<string>(),
                ]
            ),
        ];
        var titles = study
            .Descendants(Odm + "FormDef")
            .Select(form => (Form: Text(form, Redcap + "FormName"), Title: Text(form, "Name")))
            .Where(form => form is { Form: not null, Title.Length: > 0 })
            .DistinctBy(form => form.Form)
            .ToDictionary(form => form.Form!, form => form.Title!);
        List<string> features =
        [
            .. Unsupported
                .Where(feature => study.Descendants(Redcap + feature.Element).Any())
                .Select(feature => feature.Sentence)
                .Distinct(),
        ];
        var title = Markup.Plain(study.Descendants(Odm + "StudyName").FirstOrDefault()?.Value ?? "");
        return new(
            title.Length > 0 ? title : null,
            events,
            titles,
            [.. Named("DataAccessGroups", "group_name")],
            features
        )
        {
            MissingCodes =
            [
                .. study
                    .Descendants(Redcap + "MissingDataCodes")
                    .SelectMany(list => CodesIn(list.Value))
                    .DistinctBy(entry => entry.Code),
            ],
            Variables = ProjectVariables.In(study),
            Use = new()
            {
                RepeatingForms = [.. Named("RepeatingInstrument", Redcap + "RepeatInstrument")],
                RepeatingEvents = [.. Named("RepeatingEvent", Redcap + "UniqueEventName")],
                Surveys =
                [
                    .. study
                        .Descendants(Redcap + "Surveys")
                        .Where(survey => Text(survey, "survey_enabled") != "0")
                        .Select(survey => Text(survey, "form_name"))
                        .OfType<string>(),
                ],
            },
        };
    }

    /// <summary>
    /// Each entry is a code, a comma and a label. REDCap parts them with bars, line breaks, or a written \n.
    /// </summary>
    private static IEnumerable<(string Code, string Label)> CodesIn(string list) =>
        list.Split(["|", "\n", "\r", "\\n"], StringSplitOptions.RemoveEmptyEntries)
            .Select(entry => entry.Split(',', 2))
            .Select(parts => (Code: Markup.Plain(parts[0]), Label: Markup.Plain(parts[^1])))
            .Where(entry => entry.Code.Length > 0);
}
