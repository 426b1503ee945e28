using System.Buffers.Text;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace QorTrial.Tests.Blind;

/// <summary>Hides what differs between any two servers by chance. Keep each mask as narrow as it can be.</summary>
internal static partial class Masks
{
    /// <summary>
    /// The group of each is what gets masked. They are applied in one pass, so that none can match inside another's
    /// value: about one encrypted cookie in 2,000 holds <c>qt_</c> by chance.
    /// </summary>
    private static readonly Regex Random = new(
        string.Join(
            '|',
            // Hashes, salts and participants' keys, and a hash that a page has cut short.
            "([0-9a-f]{32,})",
            ">([0-9a-f]{16})…",
            // The ids of files, messages, accounts, invitations, rules and links.
            "([0-9a-f]{8}-[0-9a-f]{4}-[0-9a-f]{4}-[0-9a-f]{4}-[0-9a-f]{12})",
            "(?:usr|svc|inv|rule|link)-([0-9a-f]{12})",
            // Secrets that are shown to whoever asked for them.
            "/answer/([a-z0-9]{32})",
            @"(?:/invitation/|%2Finvitation%2F|qt_)([\w-]{43})",
            // What ASP.NET encrypts: form tokens and cookies.
            @"CfDJ8([\w-]+)",
            // A seal's sums of hashes, its key and its signature.
            @"""(?:locator|publicKey|signature)"": ?""([\w+/=]{86,})",
            @"<code>([\w+/]{86}==)",
            // The port of the webhook's receiver, and the one time that does not come from the tests' clock.
            @"127\.0\.0\.1:(\d+)",
            "<dcterms:created [^>]+>([^<]+)"
        ),
        RegexOptions.Compiled
    );

    /// <summary>
    /// Each random value becomes its number in the order of first appearance, padded to its length. So a length still
    /// shows, and so does a hash that is equal for two people because their arm is.
    /// </summary>
    public static string Apply(string text)
    {
        Dictionary<string, int> seen = [];
        string Mask(Match found)
        {
            var group = found.Groups.Values.Last(candidate => candidate.Success);
            var (value, start) = (group.Value, group.Index - found.Index);
            seen.TryAdd(value, seen.Count);
            var number = seen[value].ToString(CultureInfo.InvariantCulture).PadLeft(value.Length, '#');
            return found.Value[..start] + number + found.Value[(start + value.Length)..];
        }

        return Random.Replace(Decoded(Unmeasurable().Replace(text, "")), Mask);
    }

    /// <summary>
    /// Opens each cursor, which holds a participant's key beside what its list is sorted by. A plus sign is escaped in
    /// JSON and in HTML, which would give a signature a random length.
    /// </summary>
    private static string Decoded(string text) =>
        Cursor()
            .Replace(text, found =>
                found.Groups[1] + Encoding.UTF8.GetString(Base64Url.DecodeFromChars(found.Groups[2].ValueSpan))
            )
            .Replace(@"\u002B", "+", StringComparison.Ordinal)
            .Replace("&#x2B;", "+", StringComparison.Ordinal);

    [GeneratedRegex(@"(cursor=|""next"":"")([\w-]+)")]
    private static partial Regex Cursor();

    /// <summary>
    /// Two things whose very length is random: the QR code of a link's secret, and a duration in the log.
    /// </summary>
    [GeneratedRegex(@"<div class=""qr"".*?</svg>|executed in \d+ ms", RegexOptions.Singleline)]
    private static partial Regex Unmeasurable();
}
