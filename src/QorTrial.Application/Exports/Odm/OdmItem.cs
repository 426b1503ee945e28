using System.Xml.Linq;
using QorTrial.Application.Exports.Source;
using QorTrial.Domain;
using QorTrial.Domain.Instruments;
using QorTrial.Domain.Protocols;
using static QorTrial.Application.Exports.Odm.OdmXml;

namespace QorTrial.Application.Exports.Odm;

/// <summary>An item's definition. It admits what any protocol version admits.</summary>
internal sealed record OdmItem(string Id, string Name, string DataType)
{
    public string? Description { get; init; }

    public XElement? Question { get; init; }

    public string? Unit { get; init; }

    public decimal? Min { get; init; }

    public decimal? Max { get; init; }

    public IReadOnlyList<(string Code, XElement Decode)> Codes { get; init; } = [];

    private string CodeListId => $"CL{Id[1..]}";

    public static OdmItem Plain(string name, string dataType = "text") => new(Oid.Item(name), name, dataType);

    /// <param name="versions">Newest first.</param>
    public static OdmItem Of(IReadOnlyList<Field> versions)
    {
        var field = versions[0];
        var type =
            versions.All(other => other.Type == field.Type) ? field.Type
            : versions.All(other => other.Type is FieldType.Integer or FieldType.Number) ? FieldType.Number
            : FieldType.Text;
        var dataType = type switch
        {
            FieldType.Integer => "integer",
            FieldType.Number => "float",
            FieldType.Boolean => "boolean",
            FieldType.Date => "date",
            _ => "text",
        };
        return new(Oid.Field(field.Name), field.Name, dataType)
        {
            Unit = type is FieldType.Integer or FieldType.Number ? field.Unit : null,
            Min = versions.All(other => other.Min is not null) ? versions.Min(other => other.Min) : null,
            Max = versions.All(other => other.Max is not null) ? versions.Max(other => other.Max) : null,
            Codes =
                type == FieldType.Choice
                    ?
                    [
                        .. versions
                            .SelectMany(other => other.Options)
                            .Select(ExportText.Printable)
                            .Distinct()
                            .Select(option => (option, Translated("Decode", option))),
                    ]
                    : [],
        };
    }

    /// <param name="versions">The definitions that have the item, newest first.</param>
    public static OdmItem Of(string id, IReadOnlyList<Instrument> versions, ExportSource source)
    {
        List<Item> items = [.. versions.Select(instrument => instrument.FindItem(id)!)];
        var (texts, coded) = (source.TextsOf(versions[0], items[0]), items.TrueForAll(item => item.Codes.Count > 0));
        XElement Decode(int code) =>
            Translated(
                "Decode",
                texts.Where(text => text.Option(code) is not null).Select(text => (text.Language, text.Option(code)!)),
                $"{code}"
            );
        return new(Oid.Answer(versions[0].Id, id), id, coded ? "integer" : "float")
        {
            Description = items[0].Label,
            Question = Translated(
                "Question",
                texts.Select(text => (text.Language, text.Words.Question)),
                items[0].Label
            ),
            Min = coded ? null : items.Min(item => item.Min),
            Max = coded ? null : items.Max(item => item.Max),
            Codes = coded
                ? [.. items.SelectMany(item => item.Codes).Distinct().Order().Select(code => ($"{code}", Decode(code)))]
                : [],
        };
    }

    public XElement ToItemDef() =>
        Element(
            "ItemDef",
            With("OID", Id),
            With("Name", Name),
            With("DataType", DataType),
            With("Length", DataType == "text" ? $"{FreeText.MaxLength}" : null),
            Description is null ? null : Translated("Description", Description),
            Question,
            Unit is null ? null : Element("MeasurementUnitRef", With("MeasurementUnitOID", $"MU.{Unit}")),
            Limit("GE", Min),
            Limit("LE", Max),
            Codes.Count == 0 ? null : Element("CodeListRef", With("CodeListOID", CodeListId))
        );

    public XElement? ToCodeList() =>
        Codes.Count == 0
            ? null
            : Element(
                "CodeList",
                [
                    With("OID", CodeListId),
                    With("Name", Id[2..]),
                    With("DataType", DataType),
                    .. Codes.Select(code => Element("CodeListItem", With("CodedValue", code.Code), code.Decode)),
                ]
            );

    private static XElement? Limit(string comparator, decimal? limit) =>
        limit is { } value
            ? Element(
                "RangeCheck",
                With("Comparator", comparator),
                With("SoftHard", "Hard"),
                Text("CheckValue", ExportText.Of(value))
            )
            : null;
}
