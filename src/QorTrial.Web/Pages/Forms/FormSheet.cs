using NodaTime;
using QorTrial.Domain;
using QorTrial.Domain.Forms;
using QorTrial.Domain.Instruments;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Participants.Commands;
using QorTrial.Domain.Protocols;
using QorTrial.Domain.Schedules;
using QorTrial.Web.Pages.Items;
using QorTrial.Web.Pages.Kit;

namespace QorTrial.Web.Pages.Forms;

/// <summary>
/// A case report form or a log's row on its entry page: its date and its items, and the command they make.
/// </summary>
internal sealed class FormSheet
{
    public static readonly Item Date = new(PaperForm.Date, "Date filled in", FieldType.Date, Limits.None);
    public static readonly Item Time = new(PaperForm.Time, "Time", FieldType.Time, Limits.None);

    private readonly PaperForm _paper;
    private readonly FormInput _input;

    public FormSheet(PaperForm paper, FormInput input)
    {
        (_paper, _input) = (paper, input);
        var (casebook, original) = (paper.Casebook, paper.Original);
        var site = original?.Site ?? casebook.Participant.Site;
        var reader = new LineReader(input, casebook)
        {
            Unfinished = paper.Unfinished?.Inputs,
            IsFirstEntry = !paper.Correcting,
        };

        // A log's row is dated by when it is saved.
        var zone = casebook.Study.ZoneOf(site);
        SheetLine[] heading = paper.IsLogRow ? [] : HeadingOf(paper, reader, zone);
        var completed =
            heading is [var date, var time] && Dates.Parse(date.Answer.Value?.Text ?? "") is { } day
                ? original is not null && !date.IsEdited && !time.IsEdited
                    ? original.Completed
                    : Moment.Parse($"{day.Iso()}T{time.Answer.Value?.Text}")?.In(zone, PaperForm.Date).Value
                        ?? new(day, null)
                : new(casebook.Today, null);
        var stored = original ?? Submission.Blank(paper.Form.Id, site, completed, paper.Version);
        Sheet = new(
            casebook,
            stored with
            {
                Completed = completed,
                ProtocolVersion = paper.Version,
            },
            reader,
            worded: paper.Instrument
        )
        {
            Heading = heading,
        };
    }

    public Sheet Sheet { get; }

    /// <summary>A correction names only what was edited.</summary>
    public FormCommand Read()
    {
        _input.Expect(_paper.Basis);
        var completed = _paper.IsLogRow ? new(_paper.Casebook.Today, null, null) : CompletedAt();
        var given = Sheet.Read();
        return _paper.CommandOf(
            _input,
            given,
            _paper.Correcting && !Sheet.Heading.Any(line => line.IsEdited) ? null : completed
        );
    }

    private static SheetLine[] HeadingOf(PaperForm paper, LineReader reader, DateTimeZone zone)
    {
        static FieldValue? Of(string? text) => text is null ? null : FieldValue.Of(text);

        var original = paper.Original?.Completed;
        var time = original?.At is { } at ? Words.Clock(at.InZone(zone).TimeOfDay) : null;
        return
        [
            reader.Read(
                Date,
                PaperForm.Date,
                Of(original?.On.Iso()),
                suggested: Of(paper.LikelyDate?.Iso()),
                takesReason: false
            ),
            reader.Read(Time, PaperForm.Time, Of(time), takesReason: false),
        ];
    }

    private Moment CompletedAt()
    {
        var (date, time) = (Sheet.LineOf(Date).Answer, Sheet.LineOf(Time).Answer);
        return Dates.Parse(date.Value?.Text ?? "") is { } day
            ? PaperForm.At(day, time.Portable.FirstOrDefault(), _input)
            : _input.Fail(PaperForm.Date, date.Fault ?? "Enter a date.", new Moment(default, null, null));
    }
}
