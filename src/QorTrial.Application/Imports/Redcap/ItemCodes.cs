using System.Globalization;
using QorTrial.Domain.Instruments;
using QorTrial.Tables;
using static QorTrial.Application.Imports.Redcap.DraftText;

namespace QorTrial.Application.Imports.Redcap;

/// <summary>
/// REDCap's codes for a variable's options, which may be any text, as an item's codes, which are whole numbers. A code
/// that is such a number stays. Each of the others gets the next number above them, and the item keeps its text.
/// </summary>
internal sealed class ItemCodes
{
    private const int Largest = InstrumentReader.Largest;

    private readonly List<(string Text, int Code)> renumbered = [];
    private readonly SortedDictionary<int, decimal?> numbers = [];

    public ItemCodes(List<(string Code, string Label)> options)
    {
        // "01" is the number 1, unless another option is "1".
        var kept = options
            .Where(option => WholeOf(option.Code) is not null)
            .OrderBy(option => option.Code.Length)
            .DistinctBy(option => WholeOf(option.Code))
            .ToDictionary(option => option.Code, option => WholeOf(option.Code)!.Value);
        var last = kept.Values.DefaultIfEmpty(0).Max();
        foreach (var (text, label) in options)
        {
            if (!kept.TryGetValue(text, out var code))
            {
                renumbered.Add((text, code = ++last));
            }

            Options.Add((code, label));
            numbers[code] = NumberText.Parse(text, '.') is { Scale: <= 10 } number and >= -Largest and <= Largest
                ? number
                : null;
        }

        Fits =
            options.Count is >= 2 and <= ItemReader.MostCodes
            && last <= Largest
            && renumbered.TrueForAll(option =>
                option.Text.Length is > 0 and <= ItemReader.LongestTextCode && !option.Text.Any(char.IsControl)
            );
    }

    /// <summary>False if no item can have these options.</summary>
    public bool Fits { get; }

    /// <summary>In display order.</summary>
    public List<(decimal? Code, string Label)> Options { get; } = [];

    /// <summary>True if REDCap could add up its codes, so that a sum of them is a scale.</summary>
    public bool AreNumbers => !numbers.ContainsValue(null) && numbers.Values.Distinct().Count() > 1;

    /// <summary>Null if every code stays.</summary>
    public string? Note =>
        renumbered.Count == 0
            ? null
            : "its codes, where they are no whole numbers up to a million. They are stored as "
                + string.Join(", ", renumbered.Select(option => $"{option.Code} for {option.Text}"))
                + ", and an import reads both.";

    /// <summary>The keys of an item that say what answers it takes.</summary>
    public string Yaml =>
        $"codes: [{string.Join(", ", numbers.Keys)}]"
        + (renumbered.Count > 0 && AreNumbers ? $", values: [{string.Join(", ", numbers.Values)}]" : "")
        + (
            renumbered.Count > 0
                ? ", textCodes: { "
                    + string.Join(", ", renumbered.Select(option => $"{Quoted(option.Text)}: {option.Code}"))
                    + " }"
                : ""
        );

    private static int? WholeOf(string code) =>
        int.TryParse(code, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var number)
        && number is >= -Largest and <= Largest
            ? number
            : null;
}
