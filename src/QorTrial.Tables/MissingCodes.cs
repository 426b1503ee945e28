using QorTrial.Application.Tables;
using QorTrial.Domain.Protocols;

namespace QorTrial.Tables;

/// <summary>
/// What a table writes in place of a value that it lacks, such as -99 or UNK. A word matches in any letter case, and a
/// number in any spelling. A code stands for a reason, or for a plain blank.
/// </summary>
internal sealed class MissingCodes
{
    public static readonly MissingCodes None = new([]);

    private const string BoxJoint = "___";

    /// <summary>
    /// Those of REDCap's standard codes that one of the standard reasons says as well. The others, such as TRC for a
    /// trace, tell something about the value, and need a reason of the protocol's own.
    /// </summary>
    private static readonly Dictionary<string, string> Standard = new(StringComparer.OrdinalIgnoreCase)
    {
        ["UNK"] = "unknown",
        ["ASKU"] = "unknown",
        ["NI"] = "unknown",
        ["NAV"] = "unknown",
        ["NAVU"] = "unknown",
        ["NP"] = "unknown",
        ["MSK"] = "unknown",
        ["NASK"] = "not-asked",
        ["NA"] = "not-applicable",
        ["QI"] = "not-done",
    };

    /// <summary>Each with the id of its reason, or null for a plain blank.</summary>
    private readonly (string Code, string? Reason)[] codes;
    private readonly Dictionary<string, string?>.AlternateLookup<ReadOnlySpan<char>> words;
    private readonly Dictionary<decimal, string?> numbers = [];

    public MissingCodes(IEnumerable<string> codes)
        : this([.. codes.Select(code => (code, (string?)null))], takesStandard: false) { }

    private MissingCodes((string Code, string? Reason)[] codes, bool takesStandard)
    {
        (this.codes, TakesStandard) = (codes, takesStandard);
        words = new Dictionary<string, string?>(StringComparer.OrdinalIgnoreCase).GetAlternateLookup<
            ReadOnlySpan<char>
        >();
        foreach (var (code, reason) in codes)
        {
            words[code] = reason;
            if (NumberText.Parse(code, '.') is { } number)
            {
                numbers[number] = reason;
            }
        }
    }

    /// <summary>True if REDCap's standard codes count without being declared, where a cell can be no value.</summary>
    public bool TakesStandard { get; }

    /// <summary>False if every code is a plain blank.</summary>
    public bool HasReasons => TakesStandard || Array.Exists(codes, code => code.Reason is not null);

    public bool IsEmpty => codes.Length == 0;

    /// <summary>REDCap's column for one check box, such as <c>aids___1</c> or <c>aids____999</c>.</summary>
    public static string BoxName(string variable, string code) =>
        variable + BoxJoint + code.ToLowerInvariant().Replace('-', '_').Replace('.', '_');

    /// <summary>The variable of a check box's column; null for any other name.</summary>
    public static string? VariableOfBox(string name) =>
        name.IndexOf(BoxJoint, StringComparison.Ordinal) is > 0 and var end ? name[..end] : null;

    /// <summary>Every variable that the column could be a box of, since a name may itself have underscores.</summary>
    public static IEnumerable<string> VariablesOfBox(string name) =>
        Enumerable.Range(0, name.Length).Where(end => name.AsSpan(end).StartsWith(BoxJoint)).Select(end => name[..end]);

    /// <summary>With the protocol's codes. One that is given both with and without a reason has the reason.</summary>
    public MissingCodes And(Protocol protocol) =>
        new(
            [
                .. codes,
                .. protocol.MissingCodes.Select(code => (code, (string?)null)),
                .. protocol.MissingReasons.SelectMany(
                    reason => reason.Codes,
                    (reason, code) => (code, (string?)reason.Id)
                ),
            ],
            takesStandard: protocol.Instruments.Values.Any(instrument => instrument.IsForm)
        );

    public bool Has(ReadOnlySpan<char> cell) => Has(cell, out _);

    /// <param name="reason">Null for a plain blank.</param>
    public bool Has(ReadOnlySpan<char> cell, out string? reason) =>
        words.TryGetValue(cell, out reason)
        || (
            numbers.Count > 0
            && NumberText.ParseWithEitherMark(cell) is { } number
            && numbers.TryGetValue(number, out reason)
        );

    /// <summary>
    /// The reason for one of REDCap's standard codes; null for any other cell. NA is none, since R writes it for every
    /// blank.
    /// </summary>
    public string? StandardReasonOf(ReadOnlySpan<char> cell) =>
        TakesStandard && cell.Length <= 4 && !Cells.SaysBlank(cell)
            ? Standard.GetValueOrDefault(cell.ToString())
            : null;

    /// <summary>True if the column is the box of a declared or a standard code.</summary>
    /// <param name="reason">Null for a plain blank.</param>
    public bool HasBox(string variable, string header, out string? reason)
    {
        var (code, why) = codes
            .Reverse()
            .Concat(TakesStandard ? Standard.Select(known => (known.Key, (string?)known.Value)) : [])
            .FirstOrDefault(known => BoxName(variable, known.Item1).Equals(header, StringComparison.OrdinalIgnoreCase));
        reason = why;
        return code is not null;
    }

    /// <summary>
    /// Check boxes have no cell that a code could stand in. REDCap gives them one more column for each code instead,
    /// and ticks that.
    /// </summary>
    /// <returns>For each column, those of the same variable that stand for a code. Most have none.</returns>
    public int[][] BoxesIn(string[] header)
    {
        var boxes = header
            .Index()
            .Where(column =>
                VariableOfBox(column.Item) is { } variable
                && codes.Any(known =>
                    BoxName(variable, known.Code).Equals(column.Item, StringComparison.OrdinalIgnoreCase)
                )
            )
            .GroupBy(column => VariableOfBox(column.Item)!, column => column.Index, StringComparer.OrdinalIgnoreCase)
            .ToDictionary(group => group.Key, group => group.ToArray(), StringComparer.OrdinalIgnoreCase);
        return Array.ConvertAll(header, name => boxes.GetValueOrDefault(VariableOfBox(name) ?? "") ?? []);
    }
}
