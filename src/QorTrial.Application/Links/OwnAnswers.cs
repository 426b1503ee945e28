using NodaTime;
using QorTrial.Domain;
using QorTrial.Domain.Forms;
using QorTrial.Domain.Instruments;
using QorTrial.Domain.Logic;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Protocols;
using QorTrial.Domain.Schedules;

namespace QorTrial.Application.Links;

/// <summary>
/// A draft under its form's logic. The whole record decides which items apply, but the only values that this gives out
/// are the draft's own and what is calculated from them alone.
/// </summary>
internal sealed class OwnAnswers
{
    private readonly FormEntry entry;
    private readonly FormLogic logic;

    /// <summary>The items whose values the holder of the link may read.</summary>
    private readonly HashSet<string> readable;

    public OwnAnswers(Casebook casebook, ScheduledForm form, IReadOnlyDictionary<string, FieldValue> draft)
    {
        var (version, definition) = (casebook.VersionOf(form), casebook.DefinitionOf(form));
        Today = casebook.Today;
        entry = new(
            casebook.Study.Version(version),
            Submission.Blank(form.Id, casebook.Participant.Site, new(Today, casebook.Now), version)
        );

        // An amendment may have changed the items since the draft was begun.
        var possible = draft
            .Where(answer =>
                definition.FindItem(answer.Key) is { } item && IsAsked(item) && Accepts(item, answer.Value)
            )
            .ToDictionary(answer => answer.Key, FieldValue? (answer) => answer.Value);

        // Leaving one answer out can hide further items, or show others, so this repeats until nothing changes.
        // Conditions that contradict each other would never settle: after enough rounds, answers are only taken away.
        var kept = possible;
        for (var round = 0; ; round++)
        {
            var current = logic = casebook.LogicWith(entry.Apply(GivenValues.Of(kept), []));
            var applying = (round <= possible.Count ? possible : kept)
                .Where(answer => current.Applies(definition.FindItem(answer.Key)!) != false)
                .ToDictionary();
            if (applying.Count == kept.Count && applying.Keys.All(kept.ContainsKey))
            {
                break;
            }
            kept = applying;
        }

        Values = kept;
        readable = Readable();
    }

    /// <summary>What is sent: the answers to the questions that apply.</summary>
    public IReadOnlyDictionary<string, FieldValue?> Values { get; }

    /// <summary>At the participant's site.</summary>
    public LocalDate Today { get; }

    public bool HasQuestions => logic.Definition.Items.Any(item => IsAsked(item) && Applies(item));

    /// <summary>The unlikely values, and the checks that fail, among what the participant may read.</summary>
    public IEnumerable<Doubt> Warnings =>
        Doubt
            .In(logic)
            .Where(doubt => doubt.Check is not (Check.Required or Check.Hidden) && doubt.RestsOn.All(IsReadable));

    /// <summary>True for a question, as opposed to a paragraph, a calculation, or what only staff can give.</summary>
    public static bool IsAsked(Item item) =>
        item is { IsEntered: true, IsHidden: false, IsRetired: false, IsReadOnly: false };

    /// <summary>True if it has a place on the participant's pages whenever it applies.</summary>
    public bool IsShown(Item item) =>
        item is { IsHidden: false, IsRetired: false }
        && (IsAsked(item) || item.Type == FieldType.Display || readable.Contains(item.Id));

    /// <summary>An item whose condition cannot be judged, as after an erasure, is asked.</summary>
    public bool Applies(Item item) => logic.Applies(item) != false;

    public bool Accepts(Item item, FieldValue value)
    {
        List<Fault> faults = [];
        entry.Apply(GivenValues.Of(new Dictionary<string, FieldValue?> { [item.Id] = value }), faults);
        return faults.Count == 0;
    }

    /// <summary>An answer, or a calculated value that may be read. Null is a blank.</summary>
    public FieldValue? ValueOf(Item item) =>
        Values.GetValueOrDefault(item.Id) ?? (readable.Contains(item.Id) ? logic.ValueOf(item.Id)?.Plain : null);

    /// <summary>A text with the participant's own answers in it. A quote of anything else stays blank.</summary>
    /// <param name="show">Puts a value of the item with that id into words.</param>
    public string Fill(string text, Func<string, FieldValue, string> show) =>
        string.Concat(
            logic
                .PartsOf(text)
                .Select(part =>
                    part.Quoted is not { } quoted ? part.Text
                    : !IsReadable(quoted) || logic.ItemOf(quoted) is not { IsIdentifying: false } item ? Piping.Blank
                    : quoted.Code is not null ? show(item.Id, FieldValue.Of(logic.Read(quoted).IsTrue))
                    : ValueOf(item) is { } value ? show(item.Id, value)
                    : Piping.Blank
                )
        );

    /// <summary>
    /// The ids of this form's items on which it depends whether the item is shown and what it says, also by way of
    /// formulas.
    /// </summary>
    public HashSet<string> InputsOf(Item item) =>
        InputsOf([
            .. item.ShowIf?.References ?? [],
            .. item.Formula?.References ?? [],
            .. logic
                .PartsOf(
                    string.Join(
                        ' ',
                        [item.Section, item.Label, item.Help, .. item.Options.Select(option => option.Label)]
                    )
                )
                .Select(part => part.Quoted)
                .OfType<Reference>(),
        ]);

    /// <summary>The ids of this form's items that the references name, and of those that their formulas read.</summary>
    public HashSet<string> InputsOf(IEnumerable<Reference> references)
    {
        var (found, waiting) = (new HashSet<string>(), new Stack<Reference>(references));
        while (waiting.TryPop(out var reference))
        {
            if (logic.IsOwn(reference) && logic.ItemOf(reference) is { } input && found.Add(input.Id))
            {
                foreach (var next in input.Formula?.References ?? [])
                {
                    waiting.Push(next);
                }
            }
        }
        return found;
    }

    public override string ToString() => nameof(OwnAnswers);

    private bool IsReadable(Reference reference) =>
        logic.IsOwn(reference) && readable.Contains(logic.ItemOf(reference)!.Id);

    /// <summary>
    /// The questions, and the calculated items that the form shows. A calculation that reads anything from outside the
    /// form, directly or through others, could give that away, and so is left out.
    /// </summary>
    private HashSet<string> Readable()
    {
        var items = logic.Definition.Items;
        var inputs = items
            .Where(item => item.IsCalculated)
            .SelectMany(item => item.Formula!.References, (item, input) => (Reader: item.Id, Input: input))
            .ToLookup(pair => logic.IsOwn(pair.Input) ? logic.ItemOf(pair.Input)!.Id : "", pair => pair.Reader);
        var (withheld, waiting) = (new HashSet<string>(), new Stack<string>([""]));
        while (waiting.TryPop(out var input))
        {
            foreach (var reader in inputs[input].Where(withheld.Add))
            {
                waiting.Push(reader);
            }
        }
        return
        [
            .. items
                .Where(item =>
                    IsAsked(item) || (item is { IsCalculated: true, IsHidden: false } && !withheld.Contains(item.Id))
                )
                .Select(item => item.Id),
        ];
    }
}
