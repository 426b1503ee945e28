using NodaTime;
using QorTrial.Domain;
using QorTrial.Domain.Forms;
using QorTrial.Domain.Instruments;
using QorTrial.Domain.Participants;

namespace QorTrial.Web.Pages.Items;

/// <summary>
/// A form, or a participant's fields, as a page holds it at one moment: what is typed, and what the domain makes of it.
/// sheet.js keeps the page up to date from there.
/// </summary>
internal sealed class Sheet
{
    private readonly GivenValues _given;
    private readonly ILookup<string, string> _faults;
    private readonly Dictionary<string, SheetLine> _lines;

    /// <param name="stored">
    /// What is in the record, with the version that holds and the completion it is to have.
    /// </param>
    /// <param name="today">What a limit of <c>today</c> means, if that is not the day of the completion.</param>
    /// <param name="items">By default those of the definition.</param>
    /// <param name="worded">The definition in the site's language.</param>
    public Sheet(
        Casebook casebook,
        Submission stored,
        LineReader reader,
        LocalDate? today = null,
        IEnumerable<Item>? items = null,
        Instrument? worded = null
    )
    {
        var (protocol, prefix) = (
            casebook.Study.Version(stored.ProtocolVersion),
            stored.Instrument == "" ? "fields" : "answers"
        );
        (Reader, Stored, Today) = (reader, stored, today);
        Lines =
        [
            .. (items ?? worded?.Items ?? protocol.Names.Definition(stored.Instrument).Items).Select(item =>
                reader.Read(
                    item,
                    $"{prefix}.{item.Id}",
                    stored.ValueOf(item.Id),
                    stored.Missing.GetValueOrDefault(item.Id)
                )
            ),
        ];
        _lines = Lines.ToDictionary(line => line.Item.Id);

        var edited = Lines.Where(line => line.IsEdited).ToList();
        _given = new(
            edited.ToDictionary(line => line.Item.Id, line => line.Answer.Value),
            edited
                .Where(line => line.Answer.Reason != stored.Missing.GetValueOrDefault(line.Item.Id))
                .ToDictionary(line => line.Item.Id, line => line.Answer.Reason)
        );
        List<Fault> faults =
        [
            .. edited
                .Where(line => line.Answer.Fault is not null)
                .Select(line => new Fault(line.Name, line.Answer.Fault!)),
        ];
        var entry = new FormEntry(protocol, stored) { Today = today ?? stored.Completed.On };
        var filling = entry.Apply(_given, faults);
        _faults = faults.ToLookup(fault => fault.Field, fault => fault.Message);

        // An impossible value counts as a blank, also where it was typed over a stored one.
        var impossible = edited.Where(line => _faults.Contains(line.Name)).Select(line => line.Item.Id).ToHashSet();
        Logic = casebook.LogicWith(
            filling.WithValues(filling.Values.Where(value => !impossible.Contains(value.Key)).ToDictionary()),
            worded
        );
        Doubts = Doubt.In(Logic).Where(doubt => doubt.IsCertain).ToLookup(doubt => doubt.Item ?? "");
    }

    public LineReader Reader { get; }
    public Submission Stored { get; }
    public LocalDate? Today { get; }

    /// <summary>One for each item, also for those that the page does not show.</summary>
    public IReadOnlyList<SheetLine> Lines { get; }

    public FormLogic Logic { get; }

    /// <summary>By item. Those of the form's checks are under the empty id.</summary>
    public ILookup<string, Doubt> Doubts { get; }

    /// <summary>Inputs that are no items of the form, such as its date.</summary>
    public IReadOnlyList<SheetLine> Heading { get; init; } = [];

    /// <summary>False for a first entry that was just opened.</summary>
    public bool IsBegun => Reader.Input.IsPosted || !Reader.IsFirstEntry;

    public IEnumerable<SheetLine> Inputs => Heading.Concat(Lines.Where(line => line.IsAsked && IsOnPage(line.Item)));

    public SheetLine LineOf(Item item) => Heading.FirstOrDefault(line => line.Item == item) ?? _lines[item.Id];

    /// <summary>A retired item is shown only while it has an answer.</summary>
    public bool IsOnPage(Item item) =>
        !item.IsHidden
        && (!item.IsRetired || Stored.ValueOf(item.Id) is not null || _lines[item.Id].Answer.State != "");

    /// <summary>
    /// True if other answers say that the item does not apply, and it has nothing in it that the user must decide on.
    /// </summary>
    public bool IsOff(SheetLine line) =>
        Logic.Applies(line.Item) == false && (!line.IsAsked || (line.Answer.State == "" && line.Conflict is null));

    public string? FaultOf(SheetLine line) => _faults[line.Name].Concat(_faults[line.ReasonName]).FirstOrDefault();

    /// <summary>What differs from the record. Every fault and conflict is noted in the page's input.</summary>
    public GivenValues Read()
    {
        NoteConflicts();
        foreach (var line in Lines)
        {
            if (FaultOf(line) is { } fault)
            {
                Reader.Input.Fail(line.Name, fault, line);
            }
        }
        return _given;
    }

    /// <summary>All that is typed, right or wrong, by the inputs' names. Only conflicts are noted.</summary>
    public Dictionary<string, string[]> ReadUnfinished()
    {
        NoteConflicts();
        return Inputs
            .SelectMany<SheetLine, KeyValuePair<string, string[]>>(line =>
                [
                    new(line.Name, line.Answer.Portable),
                    new(line.ReasonName, line.Answer.Reason is { } reason ? [reason] : []),
                ]
            )
            .Where(input => input.Value.Length > 0)
            .ToDictionary();
    }

    private void NoteConflicts()
    {
        foreach (var line in Inputs.Where(line => line.Conflict is not null))
        {
            Reader.Input.Fail(line.Name, line.Conflict!, line);
        }
    }
}
