using QorTrial.Application.Tables;

namespace QorTrial.Tables.Statistical;

/// <summary>A column of a statistical file.</summary>
internal abstract class StatisticalVariable
{
    public byte[] Name { get; set; } = [];

    /// <summary>Null if its numbers have no labels.</summary>
    public ValueLabels? Labels { get; set; }
}

/// <summary>An SPSS or Stata file. Any member may throw <see cref="TableException"/>.</summary>
internal abstract class StatisticalFile
{
    public abstract IReadOnlyList<StatisticalVariable> Variables { get; }

    public abstract FileText Text { get; }

    /// <summary>Null if the file is neither, whatever it is called.</summary>
    /// <param name="notices">Receives the encoding, if it has to be inferred.</param>
    public static StatisticalFile? Open(
        Stream file,
        ReadOnlySpan<byte> start,
        TableOptions options,
        TableLimits limits,
        List<string> notices
    )
    {
        StatisticalFile? opened =
            SpssFile.Recognises(start) ? new SpssFile(file, options.Encoding, limits)
            : StataFile.Recognises(start) ? new StataFile(file, options.Encoding, limits)
            : null;
        opened?.SampleTexts();
        opened?.Text.Settle(notices);
        return opened;
    }

    /// <summary>
    /// The variables' names are row 1, so that the rows are numbered as in a spreadsheet of the same data.
    /// </summary>
    public abstract RowSource Rows();

    private void SampleTexts()
    {
        using var rows = Rows();
        while (Text.NeedsSample && rows.Next())
        {
            for (var column = 0; column < rows.Width; column++)
            {
                rows.LabelOf(column);
            }
        }
    }
}
