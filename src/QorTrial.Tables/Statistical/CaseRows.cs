using QorTrial.Application.Tables;

namespace QorTrial.Tables.Statistical;

/// <summary>
/// The rows of a statistical file: its variables' names, and then each case. A missing value is a blank.
/// </summary>
internal abstract class CaseRows(StatisticalFile file, TableLimits limits) : TypedRows(limits)
{
    private readonly double[] numbers = new double[file.Variables.Count];

    /// <summary>The cases that have been read before the current one.</summary>
    protected int CasesRead => Row - 1;

    public sealed override bool Next()
    {
        if (Row == 0)
        {
            BeginRow();
            foreach (var (column, variable) in file.Variables.Index())
            {
                Set(column, new(file.Text.Decode(variable.Name)));
            }

            return true;
        }

        if (!NextCase())
        {
            return false;
        }

        BeginRow();
        if (Row > Limits.Rows)
        {
            throw Limits.TooManyRows;
        }

        for (var column = 0; column < numbers.Length; column++)
        {
            Set(column, ReadCell(column, out numbers[column]));
        }

        return true;
    }

    public sealed override string? LabelOf(int column) =>
        KindOf(column) == CellKind.Number ? file.Variables[column].Labels?.Of(numbers[column], file.Text) : null;

    /// <summary>False after the last case.</summary>
    protected abstract bool NextCase();

    /// <summary>This is called for each column of a case in turn.</summary>
    /// <param name="number">The value by which a numeric cell's label is found.</param>
    protected abstract TypedCell ReadCell(int column, out double number);
}
