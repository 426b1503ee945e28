using System.Text.RegularExpressions;
using NodaTime;
using QorTrial.Application.Tables;

namespace QorTrial.Tables;

/// <summary>
/// The rows that Qualtrics puts below its header: one of question texts and, in CSV, one of JSON such as
/// <c>{"ImportId":"endDate","timeZone":"America/Denver"}</c>. People often delete one of the two.
/// </summary>
/// <param name="LastRow">The number of the last of them; 0 in any other file.</param>
/// <param name="Zones">By column: the zone of its times, where the JSON names one.</param>
internal sealed partial record QualtricsHeader(int LastRow, Dictionary<int, DateTimeZone> Zones)
{
    private const int MostEmptyRows = 10;

    /// <summary>Qualtrics's own columns in which every response has a date or a number.</summary>
    private static readonly string[] Counted =
    [
        "startdate",
        "enddate",
        "recordeddate",
        "progress",
        "durationinseconds",
    ];

    /// <param name="rows">Stands on the header.</param>
    public static QualtricsHeader Below(RowSource rows)
    {
        var keys = new string[Math.Min(rows.Width, TableLimits.Columns)];
        for (var column = 0; column < keys.Length; column++)
        {
            keys[column] = TableReader.KeyOf(rows[column].ToString());
        }

        var textRow = 0;
        try
        {
            for (var below = 1; below <= 2 && NextFilled(rows); below++)
            {
                if (HasImportIds(rows))
                {
                    return new(rows.Row, ZonesIn(rows, keys.Length));
                }

                textRow = below == 1 && HasQuestionTexts(rows, keys) ? rows.Row : textRow;
            }
        }
        catch (TableException)
        {
            // Ignore the fault here. The reader will reach the same place, and report it.
        }

        return new(textRow, []);
    }

    private static bool NextFilled(RowSource rows)
    {
        for (var skipped = 0; skipped <= MostEmptyRows && rows.Next(); skipped++)
        {
            if (rows.FirstFilled() >= 0)
            {
                return true;
            }
        }

        return false;
    }

    private static bool HasImportIds(RowSource rows)
    {
        var (ids, filled) = (0, 0);
        for (var column = 0; column < Math.Min(rows.Width, TableLimits.Columns); column++)
        {
            (ids, filled) = (ids + (ImportId().IsMatch(rows[column]) ? 1 : 0), filled + (rows[column].IsEmpty ? 0 : 1));
        }

        // Someone may have added a column or two, and filled them down from the top.
        return ids * 2 > filled;
    }

    // A response that was taken for question texts would be lost. So two of Qualtrics's own columns must hold words, in
    // whatever language, where a response has digits, and none of them may hold a digit.
    private static bool HasQuestionTexts(RowSource rows, string[] keys)
    {
        var words = 0;
        for (var column = 0; column < keys.Length; column++)
        {
            if (Counted.Contains(keys[column]) && rows[column].ContainsAnyInRange('0', '9'))
            {
                return false;
            }

            words +=
                (Counted.Contains(keys[column]) && !Cells.SaysBlank(rows[column]))
                || (keys[column] == "responseid" && TableReader.KeyOf(rows[column].ToString()) == keys[column])
                    ? 1
                    : 0;
        }

        return words >= 2 && keys.Any(key => key is "responseid" or "recordeddate" or "durationinseconds");
    }

    private static Dictionary<int, DateTimeZone> ZonesIn(RowSource rows, int columns)
    {
        Dictionary<int, DateTimeZone> zones = [];
        for (var column = 0; column < columns; column++)
        {
            var id = TimeZone().Match(rows[column].ToString()).Groups["id"].Value.Replace("\\", "");
            if (DateTimeZoneProviders.Tzdb.GetZoneOrNull(id == "Z" ? "UTC" : id) is { } zone)
            {
                zones[column] = zone;
            }
        }

        return zones;
    }

    [GeneratedRegex("""^\{\s*["']ImportId["']\s*:""")]
    private static partial Regex ImportId();

    [GeneratedRegex(
        """
            "timeZone"\s*:\s*"(?<id>[^"]{1,64})"
            """
    )]
    private static partial Regex TimeZone();
}
