using System.Xml.Linq;
using QorTrial.Application.Exports.Source;
using QorTrial.Domain;
using QorTrial.Domain.Forms;
using QorTrial.Domain.Protocols;
using static QorTrial.Application.Exports.Odm.OdmXml;

namespace QorTrial.Application.Exports.Odm;

/// <summary>An item's definition. It admits what any protocol version admits.</summary>
internal sealed record OdmItem(string Id, string Name, string DataType)
{
    public string? Description { get; init; }

    public XElement? Question { get; init; }

    public string? Unit { get; init; }

    public int Length { get; init; } = FreeText.MaxLength;

    public IEnumerable<XElement?> RangeChecks { get; init; } = [];

    public IReadOnlyList<(string Code, XElement Decode)> Codes { get; init; } = [];

    /// <summary>A code list that it shares with other items.</summary>
    public string? SharedCodes { get; init; }

    public bool IsMandatory { get; init; }

    public string? Formula { get; init; }

    public string? ShowIf { get; init; }

    public string? MethodId => Formula is null ? null : $"MT{Id[1..]}";

    public string? ConditionId => ShowIf is null ? null : $"CD{Id[1..]}";

    private string? CodeListId => Codes.Count == 0 ? null : $"CL{Id[1..]}";

    public static OdmItem Plain(string name, string dataType = "text") => new(Oid.Item(name), name, dataType);

    public static List<(string Code, XElement Decode)> CodesOf(IEnumerable<Option> options) =>
        [
            .. options
                .Select(option => (Code: ExportText.Printable(option.Code), Translated("Decode", option.Label)))
                .DistinctBy(option => option.Code),
        ];

    /// <summary>The item itself, or a boolean for each of its boxes, since an ODM item has only one value.</summary>
    public static IEnumerable<OdmItem> Of(ExportedForm form, ExportedItem item, ExportSource source)
    {
        var (newest, id) = (item.Newest, Oid.Value(form, item));
        var texts = form.IsForm
            ? []
            : source.TextsOf(source.Study.Version(item.Versions[0].Version).Instruments[form.Id], newest);
        var isLabelled = form.Id != "" || newest.Label != item.Id;
        if (item.Type != FieldType.Choices)
        {
            var isNumbered = item.Definitions.All(definition => definition.IsNumberedChoice);
            yield return new(id, item.Id, isNumbered ? "integer" : DataTypeOf(item, form))
            {
                Description = isLabelled ? newest.Label : null,
                Question = isLabelled
                    ? Translated("Question", texts.Select(text => (text.Language, text.Words.Question)), newest.Label)
                    : null,
                Unit = item.Unit,
                Length = item.Type == FieldType.Note ? ItemValues.LongestNote : FreeText.MaxLength,
                RangeChecks = RangeChecksOf(item, form),
                Codes = isNumbered
                    ?
                    [
                        .. item
                            .Definitions.SelectMany(definition => definition.Codes)
                            .Distinct()
                            .Order()
                            .Select(code => ($"{code}", Decode(texts, code))),
                    ]
                    : CodesOf(item.Options),
                IsMandatory = item.Definitions.All(definition => definition is { IsRequired: true, IsRetired: false }),
                Formula = newest.Formula?.Text,
                ShowIf = newest.ShowIf?.Text,
            };
        }

        foreach (var box in item.Boxes)
        {
            yield return new(Oid.Box(id, box.Code), item.NameOf(box), "boolean")
            {
                Description = newest.Label,
                Question = Translated("Question", box.Label),
                ShowIf = newest.ShowIf?.Text,
            };
        }
    }

    public XElement ToItemDef() =>
        Element(
            "ItemDef",
            [
                With("OID", Id),
                With("Name", Name),
                With("DataType", DataType),
                With("Length", DataType == "text" ? $"{Length}" : null),
                Description is null ? null : Translated("Description", Description),
                Question,
                Unit is null ? null : Element("MeasurementUnitRef", With("MeasurementUnitOID", $"MU.{Unit}")),
                .. RangeChecks,
                (SharedCodes ?? CodeListId) is { } list ? Element("CodeListRef", With("CodeListOID", list)) : null,
            ]
        );

    public XElement? ToCodeList() => CodeListId is null ? null : CodeList(CodeListId, Id[2..], DataType, Codes);

    /// <summary>ODM's condition says when an item is not collected, which is the opposite of <c>showIf</c>.</summary>
    public XElement? ToConditionDef() =>
        ShowIf is null
            ? null
            : Element(
                "ConditionDef",
                With("OID", ConditionId),
                With("Name", Id[2..]),
                Translated("Description", $"Asked only if: {ShowIf}"),
                Expression($"!(\n{ShowIf}\n)")
            );

    public XElement? ToMethodDef() =>
        Formula is null
            ? null
            : Element(
                "MethodDef",
                With("OID", MethodId),
                With("Name", Id[2..]),
                With("Type", "Computation"),
                Translated("Description", Formula),
                Expression(Formula)
            );

    private static XElement Expression(string text) =>
        Element("FormalExpression", With("Context", ExportSource.Product), new XText(ExportText.Printable(text)));

    private static XElement Decode(List<ItemText> texts, int code) =>
        Translated(
            "Decode",
            texts.Where(text => text.Option(code) is not null).Select(text => (text.Language, text.Option(code)!)),
            $"{code}"
        );

    /// <summary>ODM's whole times have seconds, which ours may lack.</summary>
    private static string DataTypeOf(ExportedItem item, ExportedForm form) =>
        item.Type switch
        {
            FieldType.Integer => "integer",
            FieldType.Number => "float",
            FieldType.Boolean => "boolean",
            FieldType.Date => item.IsPartial ? "partialDate" : "date",
            FieldType.Time => "partialTime",
            FieldType.DateTime => "partialDatetime",
            _ => form.IsForm ? "text" : "float",
        };

    /// <summary>The widest limits of any version. ODM has no way to say <c>today</c>.</summary>
    private static IEnumerable<XElement?> RangeChecksOf(ExportedItem item, ExportedForm form)
    {
        // A question that became a measurement, or the reverse, ranges over its codes as well.
        List<Limits> possible =
        [
            .. item.Definitions.Select(definition =>
                form.IsForm || item.Type == FieldType.Choice
                    ? definition.Limits
                    : new(FieldValue.Of(definition.Min), FieldValue.Of(definition.Max))
            ),
        ];
        var hardness = item.Newest.Formula is null ? "Hard" : "Soft";
        return
        [
            Check("GE", hardness, possible.ConvertAll(limits => limits.Min)),
            Check("LE", hardness, possible.ConvertAll(limits => limits.Max)),
            Check("GE", "Soft", [item.Newest.Expect.Min]),
            Check("LE", "Soft", [item.Newest.Expect.Max]),
        ];
    }

    private static XElement? Check(string comparator, string hardness, List<FieldValue?> limits)
    {
        if (limits.Exists(limit => limit is null or { Text: Limits.Today }))
        {
            return null;
        }

        var rising = limits.OrderBy(limit => limit!.Number).ThenBy(limit => limit!.Text, StringComparer.Ordinal);
        return Element(
            "RangeCheck",
            With("Comparator", comparator),
            With("SoftHard", hardness),
            Text("CheckValue", ExportText.Of((comparator == "GE" ? rising.First() : rising.Last())!))
        );
    }
}
