using NodaTime.TimeZones;
using NodaTime.Utility;
using QorTrial.Domain;

namespace QorTrial.Application.TimeZones;

/// <summary>One release of the IANA time zone database, in the form in which Noda Time publishes it.</summary>
internal sealed record ZoneFile(byte[] Bytes, TzdbDateTimeZoneSource Rules)
{
    /// <summary>Over ten times the size of today's.</summary>
    private const int MostBytes = 2_000_000;

    /// <summary>It reads every zone, because a damaged one would otherwise fail only when a study needs it.</summary>
    public static Outcome<ZoneFile> Read(Stream file)
    {
        var bytes = new byte[MostBytes];
        Array.Resize(ref bytes, file.ReadAtLeast(bytes, MostBytes, throwOnEndOfStream: false));
        try
        {
            var rules = TzdbDateTimeZoneSource.FromStream(new MemoryStream(bytes));
            rules.Validate();
            foreach (var id in rules.GetIds())
            {
                rules.ForId(id);
            }

            return new ZoneFile(bytes, rules);
        }
        catch (Exception failure)
            when (failure
                    is InvalidNodaDataException
                        or IOException
                        or ArgumentException
                        or InvalidOperationException
                        or IndexOutOfRangeException
                        or OverflowException
            )
        {
            return Refusal.Invalid(
                "file",
                $"This is not a whole file of time zone rules in Noda Time's format (.nzd). {failure.Message}"
            );
        }
    }
}
