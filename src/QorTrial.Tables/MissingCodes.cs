namespace QorTrial.Tables;

/// <summary>
/// What a table writes in place of a value that it lacks, such as -99 or UNK. A word matches in any letter case, and a
/// number in any spelling.
/// </summary>
internal sealed class MissingCodes
{
    public static readonly MissingCodes None = new([]);

    private const string BoxJoint = "___";

    private readonly string[] codes;
    private readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> words;
    private readonly HashSet<decimal> numbers;

    public MissingCodes(IEnumerable<string> codes)
    {
        this.codes = [.. codes];
        words = this.codes.ToHashSet(StringComparer.OrdinalIgnoreCase).GetAlternateLookup<ReadOnlySpan<char>>();
        numbers = [.. this.codes.Select(code => NumberText.Parse(code, '.')).OfType<decimal>()];
    }

    public bool IsEmpty => codes.Length == 0;

    /// <summary>REDCap's column for one check box, such as <c>aids___1</c> or <c>aids____999</c>.</summary>
    public static string BoxName(string variable, string code) =>
        variable + BoxJoint + code.ToLowerInvariant().Replace('-', '_').Replace('.', '_');

    /// <summary>The variable of a check box's column; null for any other name.</summary>
    public static string? VariableOfBox(string name) =>
        name.IndexOf(BoxJoint, StringComparison.Ordinal) is > 0 and var end ? name[..end] : null;

    public MissingCodes And(IEnumerable<string> more) => new([.. codes, .. more]);

    public bool Has(ReadOnlySpan<char> cell) =>
        words.Contains(cell)
        || (numbers.Count > 0 && NumberText.ParseWithEitherMark(cell) is { } number && numbers.Contains(number));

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
                && codes.Any(code => BoxName(variable, code).Equals(column.Item, StringComparison.OrdinalIgnoreCase))
            )
            .GroupBy(column => VariableOfBox(column.Item)!, column => column.Index, StringComparer.OrdinalIgnoreCase)
            .ToDictionary(group => group.Key, group => group.ToArray(), StringComparer.OrdinalIgnoreCase);
        return Array.ConvertAll(header, name => boxes.GetValueOrDefault(VariableOfBox(name) ?? "") ?? []);
    }
}
