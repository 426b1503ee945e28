using System.Text;
using System.Xml;
using System.Xml.Linq;
using NodaTime;
using QorTrial.Application.Exports.Source;
using QorTrial.Domain;
using static QorTrial.Application.Exports.Odm.OdmXml;

namespace QorTrial.Application.Exports.Odm;

/// <summary>
/// A transactional ODM 1.3.2 file. Users stand before the data that refers to them, so the study is replayed twice.
/// </summary>
internal static class OdmExport
{
    public static async Task WriteAsync(ExportSource source, ExportOutput output)
    {
        using var xml = XmlWriter.Create(
            output,
            new()
            {
                Encoding = new UTF8Encoding(false),
                Indent = true,
                NewLineChars = "\n",
                NewLineHandling = NewLineHandling.Entitize,
            }
        );
        xml.WriteStartElement("ODM", Namespace);
        xml.WriteAttributeString("ODMVersion", "1.3.2");
        xml.WriteAttributeString("FileType", "Transactional");
        xml.WriteAttributeString("FileOID", $"{source.Study.Id}.{Guid.NewGuid()}");
        xml.WriteAttributeString(
            "Description",
            $"{(source.IsSynthetic ? $"{ExportSource.SyntheticNotice} " : "")}Sites: "
                + $"{string.Join(", ", source.Selection.Sites)}."
        );
        xml.WriteAttributeString("CreationDateTime", ExportText.Of(source.CreatedAt));
        xml.WriteAttributeString("AsOfDateTime", ExportText.Of(source.AsOf.Moment));
        xml.WriteAttributeString("SourceSystem", ExportSource.Product);
        xml.WriteAttributeString("SourceSystemVersion", ExportSource.Release);
        OdmDesign.StudyOf(source).WriteTo(xml);
        await output.SendIfFullAsync();
        (await AdminDataAsync(source)).WriteTo(xml);

        xml.WriteStartElement("ClinicalData", Namespace);
        xml.WriteAttributeString("StudyOID", source.Study.Id);
        xml.WriteAttributeString("MetaDataVersionOID", OdmDesign.VersionOf(source));
        await foreach (
            var subject in source.ParticipantsAsync().SelectMany(exported => OdmHistory.SubjectDataOf(exported, source))
        )
        {
            subject.WriteTo(xml);
            await output.SendIfFullAsync();
        }

        xml.WriteEndDocument();
    }

    private static async Task<XElement> AdminDataAsync(ExportSource source)
    {
        var users = new SortedDictionary<string, string>(StringComparer.Ordinal);
        var first = source.AsOf.Moment;
        await foreach (
            var step in source.ParticipantsAsync().SelectMany(exported => OdmHistory.StepsOf(exported, source))
        )
        {
            var actor = OdmHistory.ActorOf(step.Event);
            users[Oid.User(actor)] = actor;
            first = Instant.Min(first, Instant.FromDateTimeOffset(step.Event.Timestamp));
        }

        // Every site is listed, since a participant who has moved brings the history of their screening along.
        return Element(
            "AdminData",
            [
                With("StudyOID", source.Study.Id),
                .. users.Select(user => Element("User", With("OID", user.Key), Text("DisplayName", user.Value))),
                .. source.Study.Latest.Sites.Select(site =>
                    Element(
                        "Location",
                        With("OID", Oid.Location(site.Id)),
                        With("Name", site.Name),
                        With("LocationType", "Site"),
                        Element(
                            "MetaDataVersionRef",
                            With("StudyOID", source.Study.Id),
                            With("MetaDataVersionOID", OdmDesign.VersionOf(source)),
                            With("EffectiveDate", first.InUtc().Date.Iso())
                        )
                    )
                ),
                .. OdmReview.SignatureDefs(),
            ]
        );
    }
}
