using System.Globalization;
using QorTrial.Domain.Forms;
using QorTrial.Domain.Instruments;

namespace QorTrial.Tables.Values;

/// <summary>
/// Finds the option of a form's item or a field by its code or its label, in any letter case, spacing and spelling of a
/// number that leaves no doubt. Excel turns the code 01 into 1, and 1.50 into 1.5.
/// </summary>
internal sealed class OptionNames
{
    private readonly Dictionary<string, Option> exact = [];
    private readonly ILookup<string, Option> codes;
    private readonly ILookup<string, Option> labels;

    /// <param name="translated">Its options with their labels in other languages.</param>
    /// <param name="written">An option as files write it, where that is not as the protocol has it.</param>
    public OptionNames(Item item, IEnumerable<Option> translated, Func<Option, Option>? written = null)
    {
        List<(Option Own, Option Written)> options =
        [
            .. item.Options.Select(option => (option, written?.Invoke(option) ?? option)),
        ];
        options.ForEach(option => exact.TryAdd(option.Written.Code, option.Own));
        codes = options.ToLookup(option => KeyOf(option.Written.Code), option => option.Own);
        labels = options
            .Concat(translated.Select(option => (Own: item.FindOption(option.Code)!, Written: option)))
            .SelectMany(
                option =>
                    new[] { option.Written.Label, $"{option.Written.Label} ({option.Written.Code})" }
                        .Select(KeyOf)
                        .Distinct(),
                (option, key) => (Key: key, option.Own)
            )
            .Distinct()
            .ToLookup(named => named.Key, named => named.Own);
    }

    /// <summary>The exact text wins, since an item can have both a and A, or both 1 and 01.</summary>
    public Option? ByCode(string text) => exact.GetValueOrDefault(text) ?? OnlyOf(codes[KeyOf(text)]);

    public Option? ByLabel(string text) =>
        OnlyOf(labels[KeyOf(text)]) ?? OnlyOf(labels[KeyOf(text)].Where(option => option.Label == text));

    /// <summary>Every option that the text could mean.</summary>
    public List<Option> Like(string text) => [.. codes[KeyOf(text)].Union(labels[KeyOf(text)])];

    private static Option? OnlyOf(IEnumerable<Option> options) => options.Take(2).ToList() is [var only] ? only : null;

    private static string KeyOf(string name) =>
        !name.Any(char.IsLetter) && NumberText.ParseWithEitherMark(name) is { } number
            ? number.ToString(CultureInfo.InvariantCulture)
            : OptionLabels.KeyOf(name);
}
