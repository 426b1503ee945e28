using QorTrial.Application.Wording;
using QorTrial.Domain.Instruments;

namespace QorTrial.Tables;

/// <summary>
/// Finds an option by its label in any of some wordings, whatever the letter case, the spacing and a final full stop.
/// </summary>
internal sealed class OptionLabels(IReadOnlyList<FormWording> wordings)
{
    private readonly Dictionary<(string Item, string Label), List<decimal>> codes = wordings
        .SelectMany(wording => wording.Items)
        .SelectMany(item => item.Options, (item, option) => (Key: (item.Item, KeyOf(option.Text)), option.Code))
        .GroupBy(option => option.Key, option => option.Code)
        .ToDictionary(group => group.Key, group => group.Distinct().ToList());

    private readonly Dictionary<(string Item, decimal Label), List<decimal>> codesByNumber = wordings
        .SelectMany(wording => wording.Items)
        .SelectMany(
            item => item.Options,
            (item, option) => (item.Item, Label: NumberText.ParseWithEitherMark(option.Text), option.Code)
        )
        .Where(option => option.Label is not null)
        .GroupBy(option => (option.Item, option.Label!.Value), option => option.Code)
        .ToDictionary(group => group.Key, group => group.Distinct().ToList());

    /// <summary>Every code whose label is that number, in any spelling; null if none has.</summary>
    public List<decimal>? Find(Item item, decimal label) => codesByNumber.GetValueOrDefault((item.Id, label));

    /// <summary>Every code that has the label; null if none has.</summary>
    public List<decimal>? Find(Item item, ReadOnlySpan<char> label) =>
        codes.GetValueOrDefault((item.Id, KeyOf(label.ToString())));

    public static string KeyOf(string label) =>
        string.Concat(label.Where(letter => !char.IsWhiteSpace(letter)))
            .TrimEnd('.')
            .Replace('’', '\'')
            .Replace('–', '-')
            .ToLowerInvariant();
}
