using System.Text.RegularExpressions;

namespace QorTrial.Application.Mail;

public static partial class EmailAddress
{
    public const string Expected = "one email address, such as name@example.org";

    /// <summary>
    /// One bare ASCII address: no name, comment, list or line break, so that it can stand in a header as it is.
    /// </summary>
    public static bool IsValid(string text) => text.Length <= 254 && Shape().IsMatch(text);

    [GeneratedRegex(
        @"\A[A-Za-z0-9!#$%&'*+/=?^_`{|}~-]+(\.[A-Za-z0-9!#$%&'*+/=?^_`{|}~-]+)*@[A-Za-z0-9]+(-+[A-Za-z0-9]+)*(\.[A-Za-z0-9]+(-+[A-Za-z0-9]+)*)*\z"
    )]
    private static partial Regex Shape();
}
