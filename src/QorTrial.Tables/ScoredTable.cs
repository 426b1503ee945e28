using System.Globalization;
using System.Text;
using QorTrial.Domain;
using QorTrial.Domain.Instruments;
using QorTrial.Tables;

namespace QorTrial.Application.Tables;

/// <summary>
/// Writes a table as CSV with scores in place of its items. One thread reads; the others score a few batches ahead of
/// the writing.
/// </summary>
public static class ScoredTable
{
    private const int MostBatchesAhead = 4;

    /// <summary>What is written means nothing if the table has faults afterwards.</summary>
    /// <returns>The items that run against their scale.</returns>
    public static List<ContraryItem> Write(InstrumentTable source, TextWriter output, CancellationToken cancellation)
    {
        new CsvWriter(output).Row(HeaderOf(source));
        var check = new MisprintCheck(source.Instrument);
        List<Batch> batches = [];
        for (var turn = 0; ; turn++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (batches.Count < MostBatchesAhead)
            {
                batches.Add(new(source));
            }

            var batch = batches[turn % MostBatchesAhead];
            batch.Finish(output);
            if (batch.Start())
            {
                continue;
            }

            for (var later = 1; later <= batches.Count; later++)
            {
                batches[(turn + later) % batches.Count].Finish(output);
                check.Add(batches[(turn + later) % batches.Count].Check);
            }

            return check.Findings();
        }
    }

    // If the file already has a column with a score's name, the score keeps the name. Otherwise a script could read the
    // file's own total and take it for ours.
    private static List<string> HeaderOf(InstrumentTable source)
    {
        List<string> scales = [.. source.Instrument.Scales.Select(scale => scale.Id)],
            names = [];
        foreach (var given in source.OtherColumns.Select(column => source.Table.Header[column]))
        {
            var name = given;
            while (
                scales.Contains(name, StringComparer.OrdinalIgnoreCase)
                || (name != given && source.Table.Header.Contains(name))
            )
            {
                name += "_input";
            }

            if (name != given)
            {
                source.Table.Notice(
                    $"The column {Quote.Of(given)} has the name of a score, and is printed as {Quote.Of(name)}."
                );
            }

            names.Add(name);
        }

        return [.. names, .. scales];
    }

    /// <summary>
    /// Some rows on their way from the reader to the output. Its buffers are used again for each turn.
    /// </summary>
    private sealed class Batch(InstrumentTable source)
    {
        private const int MostRows = 512;
        private const int MostCharacters = 1 << 18;

        private readonly int width = source.Instrument.Items.Count;
        private readonly int[] others = [.. source.OtherColumns];
        private readonly decimal?[] answers = new decimal?[MostRows * source.Instrument.Items.Count];
        private readonly List<char> cells = [];
        private readonly List<int> cellEnds = [];
        private readonly StringBuilder text = new();
        private Task scoring = Task.CompletedTask;
        private int rows;

        public MisprintCheck Check { get; } = new(source.Instrument);

        /// <summary>Reads rows and sets about scoring them. False if there were none left.</summary>
        public bool Start()
        {
            var table = source.Table;
            var hasDecimalCommas = table.Options.DecimalMark is { } mark ? mark == ',' : table.HasSemicolons;
            cells.Clear();
            cellEnds.Clear();
            for (
                rows = 0;
                rows < MostRows && cells.Count < MostCharacters && source.Read(answers.AsSpan(rows * width, width));
                rows++
            )
            {
                foreach (var column in others)
                {
                    var cell = table.Shown(column);
                    cells.AddRange(
                        hasDecimalCommas && cell.Contains(',') && NumberText.Parse(cell, ',') is { } number
                            ? number.ToString(CultureInfo.InvariantCulture)
                            : cell
                    );
                    cellEnds.Add(cells.Count);
                }
            }

            scoring = rows > 0 && table.Faults.Count == 0 ? Task.Run(Score) : Task.CompletedTask;
            return rows > 0;
        }

        public void Finish(TextWriter output)
        {
            scoring.GetAwaiter().GetResult();
            output.Write(text);
            text.Clear();
        }

        private void Score()
        {
            using var writer = new StringWriter(text, CultureInfo.InvariantCulture);
            var (csv, scores, values) = (
                new CsvWriter(writer),
                new decimal?[source.Instrument.Scales.Count],
                new decimal?[width]
            );
            var copied = System.Runtime.InteropServices.CollectionsMarshal.AsSpan(cells);
            for (var row = 0; row < rows; row++)
            {
                for (var cell = row * others.Length; cell < (row + 1) * others.Length; cell++)
                {
                    csv.TextOrNumber(copied[(cell == 0 ? 0 : cellEnds[cell - 1])..cellEnds[cell]]);
                }

                source.Instrument.Score(answers.AsSpan(row * width, width), scores, values);
                Check.Add(values);
                foreach (var score in scores)
                {
                    csv.Number(score);
                }

                csv.EndRow();
            }
        }
    }
}
