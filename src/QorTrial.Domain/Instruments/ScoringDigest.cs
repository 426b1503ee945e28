using System.Globalization;
using System.Security.Cryptography;
using System.Text;

namespace QorTrial.Domain.Instruments;

/// <summary>
/// Digests a canonical text of everything that decides an instrument's scores. Stored submissions hold these digests,
/// so the text of an existing definition must never change: a new feature adds to it only where it is used.
/// </summary>
internal static class ScoringDigest
{
    public static string Of(Item[] items, Scale[] scales)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (var line in items.SelectMany(LinesOf).Concat(scales.SelectMany(LinesOf)))
        {
            hash.AppendData(Encoding.UTF8.GetBytes(line.ToString(CultureInfo.InvariantCulture) + "\n"));
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset().AsSpan(0, 8));
    }

    private static IEnumerable<FormattableString> LinesOf(Item item)
    {
        yield return $"item {item.Id} {item.Min} {item.Max}";
        yield return $"codes {List(item.Codes.Select(code => (decimal?)code))} values {List(item.Codes.Select(code => item.ValueOf(code)))}";
        if (item.Formula is { } formula)
        {
            yield return $"formula {formula.Text}";
        }

        foreach (var dependency in item.Dependencies)
        {
            yield return $"when {dependency.Item} is {List(dependency.Answers.Order())} values {List(dependency.Values)}";
        }
    }

    private static IEnumerable<FormattableString> LinesOf(Scale scale)
    {
        yield return $"scale {scale.Id}";
        if (scale.Formula is Aggregate(var isMean, var members, var blanks, _, var rescaling))
        {
            yield return $"{(isMean ? "mean" : "sum")} {List(members.Select(member => (decimal?)member))}";
            yield return $"blanks {blanks.Allow}{(blanks.IsPercentage ? "%" : "")} {(blanks.Then == Completion.Sum ? "sum" : "prorate")}";
            if (rescaling is not null)
            {
                yield return $"rescale {rescaling.FromStart} {rescaling.FromEnd} {rescaling.ToStart} {rescaling.ToEnd}";
            }
        }
        else if (scale.Formula is Composite composite)
        {
            yield return $"composite {composite.Constant} {composite.Factor}";
            foreach (var term in composite.Terms)
            {
                yield return $"term {(term.IsItem ? "item" : "scale")} {term.Position} {term.Weight} {term.Mean} {term.Sd}";
            }
        }
    }

    private static string List(IEnumerable<decimal?> numbers) =>
        string.Join(',', numbers.Select(number => number?.ToString(CultureInfo.InvariantCulture) ?? "-"));
}
