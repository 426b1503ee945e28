using QorTrial.Application.Tables;

namespace QorTrial.Tables;

/// <summary>Tells what separates a text file's cells.</summary>
internal static class Delimiters
{
    private const string Known = "\t;,|";

    /// <summary>
    /// The one that a <c>sep=</c> line names, or else the one that cuts the most rows at the file's start to one width.
    /// </summary>
    public static char Of(TextReader text, char? decimalMark)
    {
        var buffer = new char[1 << 15];
        var sample = buffer.AsSpan(0, text.ReadBlock(buffer)).TrimStart('\uFEFF');
        if (
            sample.StartsWith("sep=", StringComparison.OrdinalIgnoreCase)
            && sample.Length > 4
            && Known.Contains(sample[4])
        )
        {
            return sample[4];
        }

        // In a file of one column, the commas may be decimal marks rather than delimiters.
        if (
            decimalMark == ','
            && sample.IndexOfAny(',', '\n', '\r') is > 0 and var first
            && sample[first] != ','
            && !sample.ContainsAny("\t;|\"")
        )
        {
            return ';';
        }

        var (best, most) = (',', 0);
        foreach (var candidate in Known)
        {
            if (EvenRows(sample, candidate) is var rows && rows > most)
            {
                (best, most) = (candidate, rows);
            }
        }

        return best;
    }

    // The number of rows that agree matters more than their width, because decimal commas can outnumber the semicolons
    // in every row but the header.
    private static int EvenRows(ReadOnlySpan<char> sample, char delimiter)
    {
        var rowsByCuts = new int[TableLimits.Columns + 1];
        var (cuts, quoted, previous, rows, best) = (0, false, '\n', 0, 0);
        for (var index = 0; index <= sample.Length && rows < 60; index++)
        {
            var letter = index < sample.Length ? sample[index] : '\n';
            quoted ^= letter == '"' && (quoted || previous is '"' or '\n' or '\r' || Known.Contains(previous));
            previous = letter == ' ' ? previous : letter;
            if (!quoted && letter == delimiter)
            {
                cuts = Math.Min(cuts + 1, TableLimits.Columns);
            }
            else if (!quoted && letter is '\n' or '\r' && cuts > 0)
            {
                (best, cuts, rows) = (Math.Max(best, (++rowsByCuts[cuts] * rowsByCuts.Length) + cuts), 0, rows + 1);
            }
        }

        return best;
    }
}
