using System.Text.RegularExpressions;
using QorTrial.Application.Tables;
using QorTrial.Domain;
using QorTrial.Domain.Participants;
using QorTrial.Tables;

namespace QorTrial.Application.Imports.Reading;

/// <summary>
/// Finds the ids that Excel has changed, each of which would make a new person: MAR-01 into the date Mar-01, a long
/// number into 1.23E+11, and 007 into 7. An id that the study already has is never one of them.
/// </summary>
internal sealed partial class ExcelIds
{
    /// <summary>Excel keeps this many digits of a number, and puts zeros for the rest.</summary>
    private const int DigitsKept = 15;

    /// <summary>
    /// The months as Excel shortens them in English, German, French, Italian, Spanish, Portuguese, Dutch and
    /// Indonesian. It never writes them in capitals.
    /// </summary>
    private const string Month =
        "(?=.[a-zäéû])(?i:jan|janv|gen|ene|feb|fev|févr|mar|mär|mrz|mrt|mars|apr|abr|avr|may|mai|mag|mei|jun"
        + "|juin|giu|jul|juil|lug|aug|ago|agu|agt|août|sep|sept|set|oct|okt|ott|out|nov|dec|dez|dic|des|déc)\\.?";

    /// <summary>Each of the file's ids once, as its first row spells it.</summary>
    private readonly Dictionary<string, (string Id, int Row, Change Change)> ids = [];

    private enum Change
    {
        None,
        DateCell,
        DateText,
        Rounded,
    }

    /// <summary>True for what Excel makes of an id that it takes for a date.</summary>
    public static bool LooksLikeDate(string id) => MonthAndNumber().IsMatch(id) || WholeDate().IsMatch(id);

    public void Add(TableReader table, int column, string id)
    {
        var key = ParticipantId.Normalize(id);
        if (!ids.ContainsKey(key))
        {
            ids[key] = (id, table.Row, ChangeOf(id, table.KindOf(column), table.IsWorkbook));
        }
    }

    /// <summary>
    /// All of the study's ids; null if the file has none to doubt. A plain number is in doubt only if some id of the
    /// study has a leading zero, which is quicker to find out than reading them all.
    /// </summary>
    /// <param name="startingWith">Gives the study's ids that start with a text, normalized.</param>
    public async Task<IReadOnlySet<string>?> StoredIfNeededAsync(
        Func<string, Task<IReadOnlySet<string>>> startingWith
    ) =>
        ids.Values.Any(id => id.Change != Change.None)
        || (ids.Keys.Any(IsUnpadded) && (await startingWith("0")).Any(IsPadded))
            ? await startingWith("")
            : null;

    /// <summary>The ids that are unlike the others in a way that Excel causes, each with the cause.</summary>
    public IEnumerable<(string Id, string Cause)> Judge(IReadOnlySet<string> stored)
    {
        var padded = stored.Where(IsPadded).ToLookup(id => id.TrimStart('0'));
        var sound = ids.Values.Where(id => id.Change == Change.None).Select(id => ShapeOf(id.Id)).ToHashSet();

        // If the file has only such dates, the study's ids are the others. Those are stored without their letter case,
        // so its MAR-02 counts as such a date too.
        var hasOthers =
            sound.Count > 0
            || (stored.Count > 0 && !stored.Any(id => LooksLikeDate(id[..1] + id[1..].ToLowerInvariant())));
        foreach (var (key, (id, _, change)) in ids.Where(id => !stored.Contains(id.Key)))
        {
            var cause = change switch
            {
                Change.DateCell => $"The cell holds the date {id}. "
                    + "Excel turns an id such as 3-1 into a date when it is typed or opened.",
                Change.DateText when hasOthers && !sound.Contains(ShapeOf(id)) =>
                    $"{Quote.Of(id)} is unlike the other ids, and is how Excel writes an id that it took for a date.",
                Change.Rounded => $"{Quote.Of(id)} is how Excel writes a long number, whose last digits it has lost.",
                _ when IsUnpadded(key)
                        && padded[key.TrimStart('0')].FirstOrDefault(twin => !ids.ContainsKey(twin)) is { } twin =>
                    $"The study has {Quote.Of(twin)} and no {Quote.Of(id)}. Excel drops the leading zeros of a number.",
                _ => null,
            };
            if (cause is not null)
            {
                yield return (id, cause);
            }
        }
    }

    /// <summary>The ids that were taken, since nothing proves them changed, but that the user should look at.</summary>
    public string? Doubt(IReadOnlySet<string> stored)
    {
        var added = ids.Where(id => !stored.Contains(id.Key)).Select(id => id.Value).ToList();
        if (stored.Count == 0 && added is [var first, ..] && added.TrueForAll(id => id.Change == Change.DateText))
        {
            return $"Every id is like {Quote.Of(first.Id)}, which is how Excel writes an id that it took for a date.";
        }

        var example = stored.Where(IsPadded).MinBy(id => id.Length);
        return
            example is not null
            && !ids.Keys.Any(IsPadded)
            && added.Find(id => IsUnpadded(id.Id) && id.Id.Length < example.Length) is { Id: not null } shorter
            ? $"Row {shorter.Row} has the id {Quote.Of(shorter.Id)}, "
                + $"where the study has ids such as {Quote.Of(example)}. "
                + "Excel drops the leading zeros of a number."
            : null;
    }

    private static Change ChangeOf(string id, CellKind kind, bool isWorkbook) =>
        kind is CellKind.Date or CellKind.Month ? Change.DateCell
        : LooksLikeDate(id) ? Change.DateText
        : Scientific().IsMatch(id) || (kind == CellKind.Number && HasLostDigits(id, isWorkbook)) ? Change.Rounded
        : Change.None;

    // Past 2^53, a number cell cannot hold every whole number, whichever program wrote it.
    private static bool HasLostDigits(string id, bool isWorkbook) =>
        id.TrimStart('0').Length > DigitsKept
        && IsDigits(id)
        && ((isWorkbook && id[^1] == '0') || NumberText.Parse(id, '.') > 1L << 53);

    private static bool IsDigits(string id) => !id.AsSpan().ContainsAnyExceptInRange('0', '9');

    private static bool IsPadded(string id) => id is ['0', _, ..] && IsDigits(id);

    private static bool IsUnpadded(string id) => IsDigits(id) && !IsPadded(id);

    /// <summary>
    /// Roma-101 and Mar-12 have one shape, and ROM-01 has another. With no letters, lengths count too.
    /// </summary>
    private static string ShapeOf(string id)
    {
        var shape = id.Select(letter =>
                char.IsDigit(letter) ? '9'
                : char.IsUpper(letter) ? 'A'
                : char.IsLetter(letter) ? 'a'
                : letter
            )
            .ToList();
        var keepsLengths = !id.Any(char.IsLetter);
        return string.Concat(shape.Where((kind, index) => keepsLengths || index == 0 || kind != shape[index - 1]));
    }

    [GeneratedRegex(
        $"^({Month}[-. ]?[- .][0-9]{{2}}|[0-9]{{1,2}}[-. ] ?{Month}([-. ][0-9]{{2,4}})?"
            + "|[0-9]{1,2}월 ?[0-9]{1,2}일)$"
    )]
    private static partial Regex MonthAndNumber();

    [GeneratedRegex(
        "^((19|20)[0-9]{2}[-/](0?[1-9]|1[0-2])[-/](0?[1-9]|[12][0-9]|3[01])"
            + "|(0?[1-9]|[12][0-9]|3[01])[/.](0?[1-9]|[12][0-9]|3[01])[/.](19|20)[0-9]{2})( 0?0:00(:00)?)?$"
    )]
    private static partial Regex WholeDate();

    [GeneratedRegex(@"^[0-9]([.,][0-9]+)?[eE]\+[0-9]{2,3}$")]
    private static partial Regex Scientific();
}
