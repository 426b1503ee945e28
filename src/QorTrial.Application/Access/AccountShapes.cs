using System.Net.Mail;
using FluentValidation;

namespace QorTrial.Application.Access;

/// <summary>What names, addresses and lists of grants look like.</summary>
internal static class AccountShapes
{
    public static IRuleBuilderOptions<T, string> AccountName<T>(this IRuleBuilder<T, string> rule) =>
        rule.Must(name => name.Trim().Length is > 0 and <= 100 && !name.Any(char.IsControl))
            .WithMessage("A name has 1 to 100 characters, on one line.");

    public static IRuleBuilderOptions<T, string> Address<T>(this IRuleBuilder<T, string> rule) =>
        rule.Must(email => AddressOf(email) is not null)
            .WithMessage("Give one email address, such as name@hospital.example.");

    public static IRuleBuilderOptions<T, IReadOnlyList<Grant>> SomeGrants<T>(
        this IRuleBuilder<T, IReadOnlyList<Grant>> rule
    ) => rule.Must(grants => grants.Count is > 0 and <= 1000).WithMessage("Give 1 to 1000 grants.");

    /// <summary>The one spelling under which an address is kept. Null if the text is none.</summary>
    public static string? AddressOf(string text) =>
        text.Trim().ToLowerInvariant() is { Length: <= 254 } email
        && !email.Any(char.IsControl)
        && MailAddress.TryCreate(email, out var parsed)
        && parsed.Address == email
            ? email
            : null;
}
