using QorTrial.Domain;

namespace QorTrial.Application.Access;

/// <summary>Asks for length and for something that is not obvious, and for no particular kinds of character.</summary>
public static class PasswordRules
{
    public const int MinLength = 12;
    public const int MaxLength = 256;
    private const int LeastOwnCharacters = 6;
    private const int RunLength = 4;
    private const string Runs =
        "01234567890 9876543210 abcdefghijklmnopqrstuvwxyz qwertyuiop asdfghjkl zxcvbnm "
        + "1q2w3e4r5t6y7u8i9o0p 1qaz2wsx3edc4rfv";

    private static readonly string[] Words =
    [
        "password",
        "passw0rd",
        "p@ssw0rd",
        "p@ssword",
        "qortrial",
        "letmein",
        "welcome",
        "iloveyou",
        "changeme",
        "administrator",
        "admin",
        "hospital",
    ];

    internal static Refusal? Refuse(string password, string name, string email)
    {
        if (password.EnumerateRunes().Count() is < MinLength or > MaxLength)
        {
            return Refusal.Invalid(
                "password",
                $"A password has {MinLength} to {MaxLength} characters. A few unrelated words make a good one."
            );
        }

        var text = password.ToLowerInvariant();
        var obvious = Words
            .Concat($"{name} {email}".ToLowerInvariant().Split(' ', '@', '.', '-', '_').Where(part => part.Length >= 3))
            .Concat(Enumerable.Range(0, Runs.Length - RunLength + 1).Select(start => Runs.Substring(start, RunLength)))
            .ToList();
        var covered = Enumerable
            .Range(0, text.Length)
            .SelectMany(start =>
                obvious
                    .Where(part => text.AsSpan(start).StartsWith(part))
                    .SelectMany(part => Enumerable.Range(start, part.Length))
            )
            .ToHashSet();
        return text.Where((_, index) => !covered.Contains(index)).Distinct().Count() < LeastOwnCharacters
            ? Refusal.Invalid(
                "password",
                "This is too easy to guess: it is mostly repeats, keyboard runs, common passwords, "
                    + "or your name or address."
            )
            : null;
    }
}
