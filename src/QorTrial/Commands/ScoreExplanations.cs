using QorTrial.Application.Tables;
using QorTrial.Domain.Instruments;

namespace QorTrial.Commands;

/// <summary>What <c>score --explain</c> prints.</summary>
internal static class ScoreExplanations
{
    public static List<ContraryItem> Write(InstrumentTable source, TextWriter output, CancellationToken cancellation)
    {
        var (instrument, table) = (source.Instrument, source.Table);
        var (form, check) = (new decimal?[instrument.Items.Count], new MisprintCheck(instrument));
        output.WriteLine(
            $"{instrument.Title}, definition {instrument.Digest}{string.Concat(instrument.Settings.Select(setting => $", {setting.Name}={setting.Value}"))}"
        );
        while (source.Read(form))
        {
            cancellation.ThrowIfCancellationRequested();
            var answers = instrument
                .Items.Zip(form)
                .Where(pair => pair.Second is not null)
                .ToDictionary(pair => pair.First.Id, pair => pair.Second!.Value);
            var explanation = ScoreExplanation.Of(instrument, answers);
            check.Add([.. explanation.Items.Select(item => item.Value)]);
            output.WriteLine();
            output.WriteLine(
                $"Row {table.Row}{string.Concat(source.OtherColumns.Take(3).Select(column => $", {table.Header[column]} {table.Shown(column)}"))}".ReplaceLineEndings(
                    " "
                )
            );
            Write(explanation, output);
        }

        return check.Findings();
    }

    private static void Write(ScoreExplanation explanation, TextWriter output)
    {
        var (ids, labels) = (
            explanation.Items.Max(item => item.Item.Length),
            explanation.Items.Max(item => item.Label.Length)
        );
        foreach (var item in explanation.Items)
        {
            var answer = item.State switch
            {
                AnswerState.Blank => "blank",
                AnswerState.NotApplicable => $"code {item.Code}, not applicable",
                _ => $"code {item.Code}, value {item.Value}",
            };
            output.WriteLine(
                $"  {item.Item.PadRight(ids)}  {item.Label.PadRight(labels)}  {answer}  {item.Rule}".TrimEnd()
            );
        }

        foreach (var scale in explanation.Scales)
        {
            output.WriteLine(
                $"  {scale.Scale} = {(scale.Score is { } score ? $"{score}" : "null")}{(scale.Band is null ? "" : $": {scale.Band}")}"
            );
            output.WriteLine(
                $"    Items: {string.Join(' ', scale.Items)}{(scale.Blank.Count > 0 ? $". Blank: {string.Join(' ', scale.Blank)}" : "")}"
            );
            output.WriteLine($"    {scale.Rule} {scale.Note}".TrimEnd());
        }
    }
}
