using System.Xml.Linq;
using QorTrial.Application.Exports.Source;
using QorTrial.Domain.Instruments;
using static QorTrial.Application.Exports.Odm.OdmItem;
using static QorTrial.Application.Exports.Odm.OdmXml;

namespace QorTrial.Application.Exports.Odm;

/// <summary>
/// The study's metadata. One participant's history spans amendments, so one metadata version holds all that any
/// protocol version defines.
/// </summary>
internal static class OdmDesign
{
    public static string VersionOf(ExportSource source) => $"MDV.{source.Study.Versions.Count}";

    public static XElement StudyOf(ExportSource source)
    {
        var (protocol, forms) = (source.Study.Latest, FormsOf(source));
        List<OdmItem> items = [.. forms.SelectMany(form => form.Items).DistinctBy(item => item.Id)];
        var units = items.Select(item => item.Unit).OfType<string>().Select(ExportText.Printable).Distinct();
        List<XElement> events =
        [
            EventDef(
                Oid.ParticipantEvent,
                "Participant",
                "Common",
                [Oid.Entry, Oid.Consent, Oid.Withdrawal, Oid.Deviation]
            ),
            .. source.Selection.Forms.GroupBy(
                form => form.Visit,
                form => Oid.Instrument(form.Instrument),
                (visit, names) => EventDef(Oid.Visit(visit), visit, "Scheduled", names.Append(Oid.Missed))
            ),
        ];
        return Element(
            "Study",
            With("OID", protocol.Id),
            Element(
                "GlobalVariables",
                Text("StudyName", protocol.Id),
                Text(
                    "StudyDescription",
                    source.IsSynthetic ? $"{ExportSource.SyntheticNotice} {protocol.Title}" : protocol.Title
                ),
                Text("ProtocolName", protocol.Title)
            ),
            Element(
                "BasicDefinitions",
                units.Select(unit =>
                    Element(
                        "MeasurementUnit",
                        With("OID", $"MU.{unit}"),
                        With("Name", unit),
                        Translated("Symbol", unit)
                    )
                )
            ),
            Element(
                "MetaDataVersion",
                [
                    With("OID", VersionOf(source)),
                    With("Name", $"The protocol up to version {source.Study.Versions.Count}"),
                    Element(
                        "Protocol",
                        References("StudyEvent", events.Select(definition => definition.Attribute("OID")!.Value))
                    ),
                    .. events,
                    .. forms.Select(form =>
                        Element(
                            "FormDef",
                            [
                                With("OID", $"F.{form.Name}"),
                                With("Name", form.Title),
                                With("Repeating", form.Name != Oid.Entry),
                                .. References("ItemGroup", [$"IG.{form.Name}"]),
                            ]
                        )
                    ),
                    .. forms.Select(form =>
                        Element(
                            "ItemGroupDef",
                            [
                                With("OID", $"IG.{form.Name}"),
                                With("Name", form.Title),
                                With("Repeating", false),
                                .. References("Item", form.Items.Select(item => item.Id)),
                            ]
                        )
                    ),
                    .. items.Select(item => item.ToItemDef()),
                    .. items.Select(item => item.ToCodeList()),
                    OdmReview.QueryStates(),
                ]
            )
        );
    }

    private static List<Form> FormsOf(ExportSource source) =>
        [
            new(
                Oid.Entry,
                "Screening, enrollment and milestones",
                [
                    Plain("id"),
                    Plain("site"),
                    Plain("screenedOn", "date"),
                    Plain("failedCriteria"),
                    Plain("enrolledOn", "date"),
                    .. source
                        .Study.Versions.Reverse()
                        .SelectMany(protocol => protocol.Fields)
                        .GroupBy(field => field.Name, (_, versions) => Of([.. versions])),
                    .. source.Milestones.SelectMany(name =>
                        new OdmItem[]
                        {
                            new(Oid.Milestone(name), name, "date"),
                            new(Oid.Planned(name), $"{name}_planned", "boolean"),
                        }
                    ),
                ]
            ),
            new(Oid.Consent, "Consent", [Plain("consentedOn", "date"), Plain("protocolVersion", "integer")]),
            new(
                Oid.Withdrawal,
                "Withdrawal",
                [
                    Plain("withdrawnOn", "date"),
                    Plain("withdrawalReason") with
                    {
                        Codes =
                        [
                            .. source.WithdrawalReasons.Select(reason =>
                                (reason.Id, Translated("Decode", reason.Text))
                            ),
                        ],
                    },
                    Plain("reinstatedOn", "date"),
                ]
            ),
            new(
                Oid.Deviation,
                "Protocol deviation",
                [
                    Plain("kind"),
                    Plain("visit"),
                    Plain("instruments"),
                    Plain("severity"),
                    Plain("state"),
                    Plain("occurredOn", "date"),
                    Plain("description"),
                    Plain("cause"),
                    Plain("action"),
                ]
            ),
            new(Oid.Missed, "Marked missed", [Plain("missedInstrument")]),
            .. source.Instruments.Select(versions => FormOf([.. versions], source)),
        ];

    private static Form FormOf(List<Instrument> versions, ExportSource source) =>
        new(
            Oid.Instrument(versions[0].Id),
            versions[0].Title,
            [
                Plain("completedAt", "partialDatetime"),
                Plain("secondsToComplete", "integer"),
                Plain("protocolVersion", "integer"),
                Plain("superseded", "boolean"),
                .. versions
                    .SelectMany(instrument => instrument.Items)
                    .Select(item => item.Id)
                    .Distinct()
                    .Select(id => Of(id, versions.FindAll(instrument => instrument.FindItem(id) is not null), source)),
                .. versions
                    .SelectMany(instrument => instrument.Scales)
                    .DistinctBy(scale => scale.Id)
                    .Select(scale => new OdmItem(Oid.Score(versions[0].Id, scale.Id), scale.Id, "float")
                    {
                        Description = scale.Label,
                    }),
            ]
        );

    private static XElement EventDef(string id, string name, string type, IEnumerable<string> forms) =>
        Element(
            "StudyEventDef",
            [
                With("OID", id),
                With("Name", name),
                With("Repeating", false),
                With("Type", type),
                .. References("Form", forms.Select(form => $"F.{form}")),
            ]
        );

    private static IEnumerable<XElement> References(string kind, IEnumerable<string> ids) =>
        ids.Select(
            (id, index) =>
                Element(
                    $"{kind}Ref",
                    With($"{kind}OID", id),
                    With("OrderNumber", $"{index + 1}"),
                    With("Mandatory", false)
                )
        );

    private sealed record Form(string Name, string Title, IReadOnlyList<OdmItem> Items);
}
