using FluentValidation;
using FluentValidation.Results;

namespace QorTrial.Domain;

/// <summary>Rules for the shape of a request, which hold whatever has been recorded.</summary>
internal static class Validation
{
    public static IRuleBuilderOptions<T, string?> OptionalText<T>(this IRuleBuilder<T, string?> rule) =>
        rule.MaximumLength(FreeText.MaxLength)
            .WithMessage($"A text has at most {FreeText.MaxLength} characters; this one has {{TotalLength}}.");

    public static IRuleBuilderOptions<T, string?> RequiredText<T>(this IRuleBuilder<T, string?> rule) =>
        rule.Must(FreeText.IsGiven).WithMessage("This is required, and cannot be blank.").OptionalText();

    /// <summary>Null when the request is well formed. Faults name fields as JSON does.</summary>
    public static Refusal? Refuse<T>(this IValidator<T> validator, T request) =>
        validator.Validate(request).ToRefusal();

    public static Refusal? ToRefusal(this ValidationResult result) =>
        !result.IsValid
            ? Refusal.Invalid(
                result.Errors.Select(error => new Fault(JsonPath(error.PropertyName), error.ErrorMessage))
            )
            : null;

    /// <summary>A path that a rule has spelled itself starts in lower case, and may hold a user's keys.</summary>
    private static string JsonPath(string path) =>
        path is [var first, ..] && char.IsUpper(first)
            ? string.Join('.', path.Split('.').Select(System.Text.Json.JsonNamingPolicy.CamelCase.ConvertName))
            : path;
}
