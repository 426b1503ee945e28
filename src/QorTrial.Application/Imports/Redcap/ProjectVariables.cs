using System.Xml.Linq;
using static QorTrial.Application.Imports.Redcap.ProjectDesign;

namespace QorTrial.Application.Imports.Redcap;

/// <summary>The data dictionary that a project's XML holds.</summary>
internal static class ProjectVariables
{
    public static List<Variable> In(XElement study)
    {
        ILookup<string, XElement> ById(string name) =>
            study.Descendants(Odm + name).ToLookup(element => Text(element, "OID"));

        var (groups, items, lists) = (ById("ItemGroupDef"), ById("ItemDef"), ById("CodeList"));
        var (seenGroups, seenItems) = (new HashSet<string>(), new HashSet<string>());

        // A check box variable has an item for each box, and each of them describes the whole variable.
        return
        [
            .. (
                from form in study.Descendants(Odm + "FormDef")
                from groupId in form.Elements(Odm + "ItemGroupRef").Select(found => Text(found, "ItemGroupOID"))
                where seenGroups.Add(groupId)
                from reference in groups[groupId].Elements(Odm + "ItemRef")
                where seenItems.Add(Text(reference, "ItemOID"))
                from item in items[Text(reference, "ItemOID")].Take(1)
                let codes = lists[Text(item.Element(Odm + "CodeListRef"), "CodeListOID")].FirstOrDefault()
                select RowOf(Text(form, ProjectDesign.Redcap + "FormName"), item, codes) into row
                where row is { Name.Length: > 0, Form.Length: > 0, Type.Length: > 0 } && !IsRedcapsOwn(row)
                select Variable.Of(row)
            ).DistinctBy(variable => variable.Name),
        ];
    }

    private static string Text(XElement? element, XName name) => ((string?)element?.Attribute(name) ?? "").Trim();

    /// <summary>The columns that REDCap adds to an export, which a dictionary does not list.</summary>
    private static bool IsRedcapsOwn(DictionaryRow row) =>
        row.Name == $"{row.Form}_complete"
        || (row.Name == $"{row.Form}_timestamp" && row.Label == "Survey Timestamp")
        || row.Name is ExportColumns.Group or "redcap_survey_identifier";

    private static DictionaryRow RowOf(string form, XElement item, XElement? codes)
    {
        string Own(string name) => Text(item, ProjectDesign.Redcap + name);
        string Limit(string comparator) =>
            item.Elements(Odm + "RangeCheck")
                .FirstOrDefault(check => Text(check, "Comparator") == comparator)
                ?.Element(Odm + "CheckValue")
                ?.Value.Trim()
            ?? "";

        var type = Own("FieldType") switch
        {
            "select" => "dropdown",
            "textarea" => "notes",
            var other => other,
        };
        var choices = type switch
        {
            "calc" => Own("Calculation"),
            "slider" => Own("SliderLabels"),
            "checkbox" => Text(codes, ProjectDesign.Redcap + "CheckboxChoices"),
            "radio" or "dropdown" => string.Join(
                " | ",
                codes?.Elements(Odm + "CodeListItem").Select(code => $"{Text(code, "CodedValue")}, {Words(code)}") ?? []
            ),
            _ => Own("OntologySearch"),
        };
        return new(
            Own("Variable"),
            form,
            Own("SectionHeader"),
            type,
            Words(item.Element(Odm + "Question")),
            choices,
            Own("FieldNote"),
            Own("TextValidationType"),
            Limit("GE"),
            Limit("LE"),
            Own("Identifier"),
            Own("BranchingLogic"),
            Own("RequiredField"),
            Own("MatrixRanking"),
            Own("FieldAnnotation")
        );
    }

    /// <summary>A label with markup is given twice. Without its tags, its paragraphs run together.</summary>
    private static string Words(XElement? parent) =>
        (
            parent?.Descendants(ProjectDesign.Redcap + "FormattedTranslatedText").FirstOrDefault()
            ?? parent?.Descendants(Odm + "TranslatedText").FirstOrDefault()
        )?.Value.Trim() ?? "";
}
