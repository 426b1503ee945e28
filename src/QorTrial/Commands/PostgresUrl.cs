using System.Globalization;
using System.Text.RegularExpressions;

namespace QorTrial.Commands;

/// <summary>
/// Splits a URL as libpq does: <c>postgres[ql]://[user[:password]@][host[:port],…][/database][?parameters]</c>.
/// <see cref="Uri"/> cannot, since there may be several hosts, none, or a socket's folder. No fault quotes the text,
/// because a password that was not escaped can end up in any part of it.
/// </summary>
internal static partial class PostgresUrl
{
    /// <summary>The parts under the names of libpq's parameters. Null if the text is not such a URL.</summary>
    public static Dictionary<string, string>? Split(string text)
    {
        if (Shape().Match(text.Trim()) is not { Success: true } url)
        {
            return null;
        }

        var servers = Array.ConvertAll(url.Groups["servers"].Value.Split(','), server => Server().Match(server));
        if (!Array.TrueForAll(servers, server => server.Success && IsPort(server.Groups["port"].Value)))
        {
            throw new CommandException(
                "The URL in --db has a host or a port that cannot be read. Put an IPv6 address in brackets, "
                    + "and write the signs of a password with escapes, such as %2F for /."
            );
        }

        Dictionary<string, string> parts = new(StringComparer.OrdinalIgnoreCase)
        {
            ["user"] = Uri.UnescapeDataString(url.Groups["user"].Value),
            ["password"] = Uri.UnescapeDataString(url.Groups["password"].Value),
            ["host"] = string.Join(',', servers.Select(server => Uri.UnescapeDataString(server.Groups["host"].Value))),
            ["port"] = string.Join(',', servers.Select(server => server.Groups["port"].Value)),
            ["dbname"] = Uri.UnescapeDataString(url.Groups["database"].Value),
        };
        foreach (var pair in url.Groups["query"].Value.Split('&', StringSplitOptions.RemoveEmptyEntries))
        {
            if (pair.Split('=', 2) is not [var name, var value])
            {
                throw new CommandException("Each parameter of the URL in --db must be written as name=value.");
            }

            // libpq takes a plus sign as itself. Where spaces are usual, though, URL builders mean it as one.
            var spaced = name.Equals("options", StringComparison.OrdinalIgnoreCase) ? value.Replace('+', ' ') : value;
            parts[Uri.UnescapeDataString(name.Replace('+', ' '))] = Uri.UnescapeDataString(spaced);
        }

        return parts;
    }

    /// <summary>An empty one stands for the default.</summary>
    public static bool IsPort(string text) =>
        text.Length == 0
        || (ushort.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var port) && port > 0);

    /// <summary>The login ends at the last @ before the path or the first parameter.</summary>
    [GeneratedRegex(
        """
            \A postgres(ql)?://
            ( (?<user>[^:/?]*) (: (?<password>((?!\?\w+=)[^/])*) )? @ )?
            (?<servers>[^/?]*) (/ (?<database>[^?]*) )? (\? (?<query>.*) )? \z
            """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.Singleline
    )]
    private static partial Regex Shape();

    [GeneratedRegex(@"\A(\[(?<host>[^\]]+)\]|(?<host>[^:\[\]]*))(:(?<port>.*))?\z")]
    private static partial Regex Server();
}
