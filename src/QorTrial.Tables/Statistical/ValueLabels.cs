using QorTrial.Application.Tables;

namespace QorTrial.Tables.Statistical;

/// <summary>The labels of a variable's numbers, as bytes: the file may name its encoding only after them.</summary>
internal sealed class ValueLabels
{
    private const int MostInFile = 1_000_000;

    private readonly Dictionary<double, ReadOnlyMemory<byte>> labels = [];

    /// <summary>Refuses a file that has more labels, in all its variables, than are kept in memory.</summary>
    public static void CheckCount(long inFile)
    {
        if (inFile > MostInFile)
        {
            throw TableException.TooLarge(
                $"The file has more than the limit of {MostInFile:N0} value labels. Save it as CSV."
            );
        }
    }

    public void Add(double value, ReadOnlyMemory<byte> label) => labels[value] = label;

    /// <summary>Null if the value has none.</summary>
    public string? Of(double value, FileText text) =>
        labels.TryGetValue(value, out var label)
        && text.Decode(FileText.BeforeZero(label.Span)).Trim() is { Length: > 0 } decoded
            ? decoded
            : null;
}
