using System.Xml.Linq;
using JasperFx.Events;
using QorTrial.Application.Exports.Source;
using QorTrial.Application.Storage;
using QorTrial.Domain.Monitoring;
using QorTrial.Domain.Participants.Events;
using QorTrial.Store.Events;
using static QorTrial.Application.Exports.Odm.OdmXml;

namespace QorTrial.Application.Exports.Odm;

/// <summary>
/// Signatures and queries. A query may ask about a blank or a missing form, so it annotates the subject and names what
/// it is about.
/// </summary>
internal static class OdmReview
{
    private const string States = "CL.queryState";

    public static XElement QueryStates() =>
        CodeList(
            States,
            "queryState",
            "text",
            Enum.GetValues<QueryState>().Select(state => (state.Name(), Translated("Decode", state.Name())))
        );

    public static IEnumerable<XElement> SignatureDefs() =>
        Enum.GetValues<SignatureMeaning>()
            .Select(meaning =>
                Element(
                    "SignatureDef",
                    With("OID", IdOf(meaning)),
                    With("Methodology", "Electronic"),
                    Text("Meaning", meaning.Name()),
                    Text(
                        "LegalReason",
                        "The signer authenticated again, and signed the participant's whole record as it then stood."
                    )
                )
            );

    /// <summary>
    /// The site of a signature or of a query's step, if the export covers it. Null for any other event.
    /// </summary>
    public static string? SiteOf(IEvent stored, string present, ExportedParticipant exported, ExportSource source) =>
        OdmHistory.TreatmentOf(stored) switch
        {
            Exported.AsSignature when exported.IsOurs => present,
            Exported.AsQueryStep step
                when exported.Participant.Queries.Find(query => query.Id == step.Query) is { } query
                    && source.Selection.Covers(query.Site) => query.Site,
            _ => null,
        };

    public static XElement? Signature(IEvent stored, string site) =>
        OdmHistory.TreatmentOf(stored) is not Exported.AsSignature signed
            ? null
            : Element(
                "Signature",
                Element("UserRef", With("UserOID", Oid.User(OdmHistory.ActorOf(stored)))),
                Element("LocationRef", With("LocationOID", Oid.Location(site))),
                Element("SignatureRef", With("SignatureOID", IdOf(signed.Meaning))),
                Text("DateTimeStamp", ExportText.Of(stored.RecordedAt()))
            );

    public static XElement? Annotation(IEvent stored, ExportedParticipant exported)
    {
        if (stored.Data is not IParticipantEvent { InExports: Exported.AsQueryStep { State: var state } } step)
        {
            return null;
        }

        var told = step.Describe(new(null, exported.Casebook.Zone));
        return Element(
            "Annotation",
            With("SeqNum", $"{stored.Version}"),
            With("TransactionType", "Insert"),
            Element(
                "Comment",
                With("SponsorOrSite", state == QueryState.Answered ? "Site" : "Sponsor"),
                new XText(ExportText.Printable($"{told.Text} {told.Reason}".TrimEnd()))
            ),
            Element("Flag", Element("FlagValue", With("CodeListOID", States), new XText(state.Name())))
        );
    }

    private static string IdOf(SignatureMeaning meaning) => $"SD.{meaning.Name()}";
}
