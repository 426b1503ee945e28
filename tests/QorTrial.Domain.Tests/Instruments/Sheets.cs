using System.Globalization;
using QorTrial.Domain.Instruments;

namespace QorTrial.Domain.Tests.Instruments;

/// <summary>Forms and scores in a short notation, and random forms.</summary>
internal static class Sheets
{
    /// <summary>"1-4=5 2=_" answers q1 to q4 with 5, then blanks q2.</summary>
    public static Dictionary<string, decimal> Of(string notation)
    {
        Dictionary<string, decimal> answers = [];
        foreach (
            var parts in notation.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(part => part.Split('='))
        )
        {
            foreach (var ends in parts[0].Split(',').Select(run => Array.ConvertAll(run.Split('-'), int.Parse)))
            {
                for (var number = ends[0]; number <= ends[^1]; number++)
                {
                    answers.Remove($"q{number}");
                    if (parts[1] != "_")
                    {
                        answers[$"q{number}"] = decimal.Parse(parts[1], CultureInfo.InvariantCulture);
                    }
                }
            }
        }

        return answers;
    }

    /// <summary>The scores as they are written out, in order, with "_" for null.</summary>
    public static string Text(this ScoreSheet sheet) =>
        string.Join(' ', sheet.Scores.Values.Select(score => score?.ToString(CultureInfo.InvariantCulture) ?? "_"));

    /// <summary>
    /// A third of the forms are complete; some lean to the first or last option, where a range is most easily left.
    /// </summary>
    public static Dictionary<string, decimal> Random(Instrument instrument, Random random)
    {
        var (blankShare, lean) = (new[] { 0, 0.1, 0.4 }[random.Next(3)], random.Next(4));
        return instrument
            .Items.Where(_ => random.NextDouble() >= blankShare)
            .ToDictionary(
                item => item.Id,
                item =>
                    lean == 0 ? item.Min
                    : lean == 1 ? item.Max
                    : item.Codes.Count > 0 ? item.Codes[random.Next(item.Codes.Count)]
                    : item.Min + ((item.Max - item.Min) * random.Next(1001) / 1000)
            );
    }

    public static void AssertScoresInRange(Instrument instrument, int forms)
    {
        var random = new Random(40);
        for (var round = 0; round < forms; round++)
        {
            var form = Random(instrument, random);
            var sheet = instrument.Score(form);
            foreach (var scale in instrument.Scales)
            {
                var score = sheet.Scores[scale.Id];
                Assert.Equal(score is null || !scale.Items.All(form.ContainsKey), sheet.Notes.ContainsKey(scale.Id));
                Assert.InRange(score ?? scale.Min, scale.Min, scale.Max);
                Assert.DoesNotMatch(@"\.\d*0$|\.\d{16}", $"{score}");
            }
        }
    }
}
