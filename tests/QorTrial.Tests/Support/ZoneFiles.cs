using System.Text;
using NodaTime;
using NodaTime.TimeZones;

namespace QorTrial.Tests.Support;

/// <summary>Files of time zone rules, made from the one inside Noda Time by changing names of equal length.</summary>
internal static class ZoneFiles
{
    /// <summary>Seoul (UTC+9) and Dubai (UTC+4) have each other's clocks in it.</summary>
    public static byte[] Swapped(string version) =>
        Encoding.Latin1.GetBytes(
            Encoding
                .Latin1.GetString(Unchanged(version))
                .Replace("Asia/Seoul", "Asia/Swap_", StringComparison.Ordinal)
                .Replace("Asia/Dubai", "Asia/Seoul", StringComparison.Ordinal)
                .Replace("Asia/Swap_", "Asia/Dubai", StringComparison.Ordinal)
        );

    public static byte[] Unchanged(string version)
    {
        using var builtIn = typeof(Instant).Assembly.GetManifestResourceStream("NodaTime.TimeZones.Tzdb.nzd");
        using var text = new StreamReader(builtIn, Encoding.Latin1, detectEncodingFromByteOrderMarks: false);
        return Encoding.Latin1.GetBytes(
            text.ReadToEnd().Replace(TzdbDateTimeZoneSource.Default.TzdbVersion, version, StringComparison.Ordinal)
        );
    }
}
