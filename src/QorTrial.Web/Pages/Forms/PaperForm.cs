using System.Text.RegularExpressions;
using NodaTime;
using QorTrial.Application.Unfinished;
using QorTrial.Domain;
using QorTrial.Domain.Forms;
using QorTrial.Domain.Instruments;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Participants.Commands;
using QorTrial.Domain.Protocols;
using QorTrial.Domain.Schedules;
using QorTrial.Web.Pages.Casebooks;
using QorTrial.Web.Pages.Items;
using QorTrial.Web.Pages.Kit;

namespace QorTrial.Web.Pages.Forms;

/// <summary>One questionnaire, form or row of a log as a coordinator types it in or corrects it.</summary>
public sealed partial record PaperForm(Casebook Casebook, ScheduledForm Form, bool Correcting)
{
    public const string Date = "completedAt";
    public const string Time = "time";

    /// <summary>The box that takes every answer in one run of keys.</summary>
    public const string Run = "run";

    public Instrument Instrument => Worded ?? Casebook.Study.Version(Version).Instruments[Form.Instrument];

    public Submission? Original => Correcting ? Form.Submission : null;

    public string Name =>
        Instrument.IsForm ? $"{Instrument.Title}, {FormNames.VisitOf(Form.Id)}" : FormNames.Of(Casebook.Study, Form.Id);

    /// <summary>For <see cref="FormInput.Expect"/>.</summary>
    public string Basis => Form.Submission?.Id ?? (IsLogRow ? $"row-{Form.Occurrence}" : "none");

    /// <summary>That whose definition holds. A questionnaire is corrected under the one that scored it.</summary>
    internal int Version =>
        Correcting
            ? Casebook.VersionOf(Form)
            : RecordLogic.VersionFor(Casebook.Study, Casebook.Participant, Form.Id, Form.ProtocolVersion);

    internal bool IsLogRow => Form.Visit.Id == "";

    /// <summary>The definition in the language of the participant's site.</summary>
    internal Instrument? Worded { get; init; }

    /// <summary>What a new entry goes on from.</summary>
    internal UnfinishedForm? Unfinished { get; init; }

    /// <summary>
    /// Today is a fair guess only while the window is open, or where there is none. Otherwise it would make a punctual
    /// paper form late.
    /// </summary>
    internal LocalDate? LikelyDate =>
        Form.Status == FormStatus.Open || Form.Occurrence > 0
            ? Casebook.Now.InZone(Casebook.Study.ZoneOf(Form.Site)).Date
            : null;

    /// <summary>True when every answer is one digit.</summary>
    public bool IsOneKeyEach => Instrument.Items.All(item => item is { IsNumber: false, Min: >= 0, Max: <= 9 });

    /// <summary>The form as that record holds it, in the site's language.</summary>
    internal FormLogic LogicIn(Casebook record) =>
        record.LogicWith(record.FindForm(Form.Id)!.Submission! with { ProtocolVersion = Version }, Instrument);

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

    /// <summary>Of a questionnaire. A correction names only what was edited.</summary>
    public FormCommand Read(FormInput input)
    {
        input.Expect(Basis);
        var completed =
            !Correcting || input.IsEdited(Date) || input.IsEdited(Time)
                ? At(new LineReader(input, Casebook).Date(Date), input.Text(Time), input)
                : null;
        var answers = Instrument
            .Items.Where(item => !Correcting || input.IsEdited(NameOf(item)))
            .ToDictionary(
                item => item.Id,
                item =>
                    !IsBlank(input.Text(NameOf(item))) && input.Number(NameOf(item)) is { } number
                        ? FieldValue.Of(number)
                        : null
            );
        var reasons = Instrument
            .Items.Where(item => input.IsEdited(SheetLine.ReasonNameOf(item)))
            .ToDictionary(item => item.Id, item => input.Text(SheetLine.ReasonNameOf(item)));
        return CommandOf(input, new(answers, reasons), completed);
    }

    /// <summary>The day with a typed time, if there is one. A time that cannot be read is noted as a fault.</summary>
    internal static Moment At(LocalDate date, string? typed, FormInput input)
    {
        var day = new Moment(date, null, null);
        if (typed is null)
        {
            return day;
        }

        // A refusal about a clock change offers whole moments, which may be pasted as they are.
        var time = LooseTime()
            .Replace(FormInput.Narrow(typed), parts => $"{parts.Groups[1].Value.PadLeft(2, '0')}:{parts.Groups[2]}");
        return
            (Moment.Parse($"{day}T{time}") ?? Moment.Parse(typed)) is { Time: not null } moment && moment.Date == date
            ? moment
            : input.Fail(Time, $"Expected a 24-hour time such as 09:30, not {Quote.Of(typed)}.", day);
    }

    /// <param name="completed">Null if a correction leaves it as it is.</param>
    internal FormCommand CommandOf(FormInput input, GivenValues given, Moment? completed)
    {
        if (!Correcting)
        {
            return Submit.Of(Form.Id, completed!, given) with
            {
                RepeatReason = Form.Submission is null ? null : input.Required("repeatReason"),
            };
        }

        var correction = Correct.Of(Form.Id, input.Required("reason"), given, completed);
        return given.IsEmpty && completed is null
            ? input.Fail(
                "answers",
                $"Nothing was changed. Change an answer{(IsLogRow ? "" : ", the date or the time")}.",
                correction
            )
            : correction;
    }

    /// <summary>The page that lists it, to which its own pages lead back.</summary>
    internal string HomeLink(PageCall call) =>
        IsLogRow
            ? call.LogLink(Casebook.Participant.Id, Form.Instrument)
            : call.ParticipantLink(Casebook.Participant.Id);

    private static bool IsBlank(string? key) => key is null or "." or "-";

    [GeneratedRegex(@"^([0-9]{1,2})[:.]?([0-9]{2})(?![0-9])")]
    private static partial Regex LooseTime();
}

/// <summary>What saving a form would lead to.</summary>
public sealed record Review(PaperForm Paper, Casebook After)
{
    public ScheduledForm Form => After.Schedule.Find(Paper.Form.Id)!;
}
