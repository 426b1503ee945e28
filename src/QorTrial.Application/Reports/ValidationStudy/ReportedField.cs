using QorTrial.Domain.Protocols;
using QorTrial.Domain.Studies;

namespace QorTrial.Application.Reports.ValidationStudy;

/// <summary>A field that can be summarised.</summary>
/// <param name="Categories">Null for a number.</param>
internal sealed record ReportedField(Field Field, IReadOnlyList<string>? Categories)
{
    /// <summary>
    /// The latest protocol's numbers, choices and flags, less the flags that eligibility makes the same for everyone.
    /// A choice keeps the options that an amendment has dropped. No report has an identifying field.
    /// </summary>
    public static List<ReportedField> In(Study study)
    {
        ReportedField Choice(Field field)
        {
            string[] options =
            [
                .. study
                    .Versions.Reverse()
                    .SelectMany(version => version.FindField(field.Name)?.Options ?? [])
                    .Distinct(),
            ];
            return new(field with { Options = options }, options);
        }

        return
        [
            .. study
                .Latest.Fields.Where(field =>
                    !study.Versions.Exists(version => version.FindField(field.Name)?.Item.IsIdentifying == true)
                )
                .Select(field =>
                    field.Type switch
                    {
                        FieldType.Integer or FieldType.Number => new(field, null),
                        FieldType.Choice => Choice(field),
                        FieldType.Boolean
                            when !study.Latest.Eligibility.Any(criterion => criterion.Field == field.Name) => new(
                            field,
                            ["yes", "no"]
                        ),
                        _ => null,
                    }
                )
                .OfType<ReportedField>(),
        ];
    }
}
