using System.Text.RegularExpressions;
using QorTrial.Tables;
using static QorTrial.Application.Imports.Redcap.DraftText;

namespace QorTrial.Application.Imports.Redcap;

internal enum VariableKind
{
    Other,
    Integer,
    Number,
    Flag,
    Choice,
    Boxes,
    Date,
}

/// <summary>
/// What a REDCap variable can become. Projects often fail to flag identifiers, so nothing that could hold a name or an
/// address is carried over.
/// </summary>
internal static partial class Variables
{
    public static VariableKind KindOf(Variable variable) =>
        variable.Type switch
        {
            "yesno" or "truefalse" => VariableKind.Flag,
            "radio" or "dropdown" => VariableKind.Choice,
            "checkbox" => VariableKind.Boxes,
            "slider" => VariableKind.Integer,
            "text" when variable.Validation is "integer" or "int" => VariableKind.Integer,
            "text"
                when variable.Validation == "float"
                    || variable.Validation.StartsWith("number", StringComparison.Ordinal) => VariableKind.Number,
            "text" when variable.Validation.StartsWith("date", StringComparison.Ordinal) => VariableKind.Date,
            _ => VariableKind.Other,
        };

    /// <summary>Null if it can be a field or an item.</summary>
    public static string? WhyNotCarried(Variable variable) =>
        (KindOf(variable), variable.Type) switch
        {
            _ when variable.IsIdentifier => "an identifier, which must not enter the audit trail.",
            (VariableKind.Other, "text" or "notes") => "free text or a contact detail, which could identify someone.",
            (VariableKind.Other, "calc") => "a calculation.",
            (VariableKind.Other, var type) => $"a field of the type {Domain.Quote.Of(type)}, which has no counterpart.",
            (VariableKind.Date, _) when LooksIdentifying(variable) => "a date of birth, which could identify someone.",
            (VariableKind.Integer or VariableKind.Number, _) when LooksIdentifying(variable) =>
                "a number whose name suggests that it could identify someone.",
            (VariableKind.Choice or VariableKind.Boxes, _) when variable.Options.Count == 0 => "it has no options.",
            (VariableKind.Boxes, _) when !BoxesOf(variable).All(box => IsId(box.Name)) =>
                "the names of its check boxes are too long for ids.",
            _ => IsId(variable.Name) ? null : "its name cannot be an id.",
        };

    /// <summary>By its name, label and type, whether or not it is flagged as an identifier.</summary>
    public static bool LooksIdentifying(Variable variable) =>
        KindOf(variable) switch
        {
            VariableKind.Date => Birth().IsMatch($"{variable.Name} {variable.Label}"),
            VariableKind.Integer or VariableKind.Number => Personal().IsMatch(variable.Name),
            VariableKind.Other => variable.Type is "text" or "notes"
                && Contact().IsMatch($"{variable.Name}_{variable.Validation}"),
            _ => false,
        };

    /// <summary>Each with the name of its column in an export.</summary>
    public static IEnumerable<(string Name, string Label)> BoxesOf(Variable variable) =>
        variable
            .Options.Select(option => (Name: MissingCodes.BoxName(variable.Name, option.Code), option.Label))
            .DistinctBy(box => box.Name);

    public static (decimal? Min, decimal? Max) LimitsOf(Variable variable) =>
        variable.Type == "slider" ? (variable.Min ?? 0, variable.Max ?? 100) : (variable.Min, variable.Max);

    /// <summary>
    /// As lines under a protocol's <c>fields</c>. An option ends in its code, by which an export is read.
    /// </summary>
    public static IEnumerable<string> FieldsOf(Variable variable)
    {
        var (min, max) = LimitsOf(variable);
        var limits = (min is null ? "" : $", min: {min}") + (max is null ? "" : $", max: {max}");
        var type = KindOf(variable) switch
        {
            VariableKind.Integer => "integer" + limits,
            VariableKind.Number => "number" + limits,
            VariableKind.Choice =>
                $"choice, options: {List(variable.Options.Select(option => $"{Clip(option.Label, 150)} ({option.Code})"))}",
            VariableKind.Date => "date",
            _ => "boolean",
        };
        return (
            KindOf(variable) == VariableKind.Boxes ? BoxesOf(variable).Select(box => box.Name) : [variable.Name]
        ).Select(name => $"  {Quoted(name)}: {{ type: {type} }}");
    }

    [GeneratedRegex("(^|[^a-z])(dob|born|bday)([^a-z]|$)|birth|생년월일", RegexOptions.IgnoreCase)]
    private static partial Regex Birth();

    [GeneratedRegex("(^|_)(mrn|ssn|zip|zipcode|postcode|tel|fax|mobile)([^a-z]|$)|phone")]
    private static partial Regex Personal();

    [GeneratedRegex(
        "e_?mail|address|postal|(first|last|full|sur|family|given|contact|patient)_?name|(^|_)(dob|nhs|mrn|ssn|zip(code)?|postcode|(tele|cell)?phone|mobile)([^a-z]|$)"
    )]
    private static partial Regex Contact();
}
