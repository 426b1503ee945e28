using System.Text.RegularExpressions;
using QorTrial.Domain;
using QorTrial.Domain.Instruments;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Participants.Commands;
using QorTrial.Domain.Schedules;
using QorTrial.Web.Pages.Kit;

namespace QorTrial.Web.Pages.Forms;

/// <summary>One scheduled form as a coordinator types it in or corrects it.</summary>
public sealed partial record PaperForm(Casebook Casebook, ScheduledForm Form, bool Correcting)
{
    public const string Date = "completedAt";
    public const string Time = "time";

    /// <summary>The box that takes every answer in one run of keys.</summary>
    public const string Run = "run";

    /// <summary>A correction is scored by the definition that the form was entered under.</summary>
    public Instrument Instrument =>
        Casebook.Study.Version(Original?.ProtocolVersion ?? Form.ProtocolVersion).Instruments[Form.Instrument];

    public Submission? Original => Correcting ? Form.Submission : null;

    public string Name => $"{Words.Instrument(Casebook.Study, Form.Instrument)}, {Form.Visit.Id}";

    /// <summary>For <see cref="FormInput.Expect"/>.</summary>
    public string Basis => Form.Submission?.Id ?? "none";

    /// <summary>True when every answer is one digit.</summary>
    public bool IsOneKeyEach => Instrument.Items.All(item => item is { Codes.Count: > 0, Min: >= 0, Max: <= 9 });

    public static string NameOf(Item item) => $"answers.{item.Id}";

    /// <summary>
    /// Moves a run of answers into the items' own boxes. A run of the wrong length stays, since nobody can tell where
    /// it slipped.
    /// </summary>
    public FormInput Spread(FormInput input)
    {
        if (input.Text(Run) is not { } run)
        {
            return input;
        }

        var words = FormInput.Narrow(run).Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        string[] keys = IsOneKeyEach ? [.. string.Concat(words).Select(key => $"{key}")] : words;
        if (Instrument.Items.Any(item => input.Text(NameOf(item)) is not null))
        {
            return input.Fail(Run, "Type the answers either here or item by item, not both.", input);
        }

        if (keys.Length != Instrument.Items.Count)
        {
            return input.Fail(
                Run,
                $"This has {Words.Count(keys.Length, "answer")}, and the form has {Instrument.Items.Count} items. "
                    + "Type a full stop for each blank.",
                input
            );
        }

        var fields = input.Posted.Where(posted => posted.Key != Run).ToDictionary();
        foreach (var (item, key) in Instrument.Items.Zip(keys))
        {
            fields[NameOf(item)] = IsBlank(key) ? "" : key;
        }

        return new(new FormCollection(fields));
    }

    /// <summary>A correction names only what was edited.</summary>
    public FormCommand Read(FormInput input)
    {
        input.Expect(Basis);
        var completed = !Correcting || input.IsEdited(Date) || input.IsEdited(Time) ? CompletedAt(input) : null;
        var answers = Instrument
            .Items.Where(item => !Correcting || input.IsEdited(NameOf(item)))
            .ToDictionary(
                item => item.Id,
                item => IsBlank(input.Text(NameOf(item))) ? null : input.Number(NameOf(item))
            );
        if (!Correcting)
        {
            return new Submit(
                Form.Visit.Id,
                Form.Instrument,
                completed!,
                answers,
                Form.Submission is null ? null : input.Required("repeatReason")
            );
        }

        var correction = new Correct(Form.Visit.Id, Form.Instrument, input.Required("reason"), answers, completed);
        return answers.Count == 0 && completed is null
            ? input.Fail("answers", "Nothing was changed. Change an answer, the date or the time.", correction)
            : correction;
    }

    private static bool IsBlank(string? key) => key is null or "." or "-";

    private static Moment CompletedAt(FormInput input)
    {
        var day = new Moment(input.Date(Date), null, null);
        if (input.Text(Time) is not { } typed)
        {
            return day;
        }

        // A refusal about a clock change offers whole moments, which may be pasted as they are.
        var time = LooseTime()
            .Replace(FormInput.Narrow(typed), parts => $"{parts.Groups[1].Value.PadLeft(2, '0')}:{parts.Groups[2]}");
        return
            (Moment.Parse($"{day}T{time}") ?? Moment.Parse(typed)) is { Time: not null } moment
            && moment.Date == day.Date
            ? moment
            : input.Fail(Time, $"Expected a 24-hour time such as 09:30, not {Quote.Of(typed)}.", day);
    }

    [GeneratedRegex(@"^([0-9]{1,2})[:.]?([0-9]{2})(?![0-9])")]
    private static partial Regex LooseTime();
}

/// <summary>What saving a form would lead to.</summary>
public sealed record Review(PaperForm Paper, Casebook After)
{
    public ScheduledForm Form => After.Schedule.Find(Paper.Form.Id)!;
}
