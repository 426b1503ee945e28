using System.Collections.Frozen;
using System.Collections.ObjectModel;
using QorTrial.Domain.Forms;

namespace QorTrial.Domain.Instruments;

/// <summary>
/// The definition of something that is filled in: a questionnaire's items and scoring rules, with its settings applied,
/// or a form's items and checks. Immutable, and safe to share between threads.
/// </summary>
public sealed class Instrument
{
    private readonly About _about;
    private readonly Item[] _items;
    private readonly Scale[] _scales;
    private readonly Dictionary<string, int> _positions;
    private readonly string[] _scaleIds;

    /// <summary>The positions of each scale's items.</summary>
    private readonly int[][] _members;

    internal Instrument(About about, Item[] items, Scale[] scales, IReadOnlyList<Setting> settings)
    {
        _about = about;
        _items = items;
        _scales = scales;
        _positions = items.Index().ToDictionary(pair => pair.Item.Id, pair => pair.Index);
        _scaleIds = Array.ConvertAll(scales, scale => scale.Id);
        _members = Array.ConvertAll(scales, scale => scale.Items.Select(id => _positions[id]).ToArray());
        Items = items.AsReadOnly();
        Scales = scales.AsReadOnly();
        Settings = settings;
        Digest = ScoringDigest.Of(items, scales);
    }

    public string Id => _about.Id;

    public string Title => _about.Title;

    /// <summary>
    /// The definition file's text, before settings. A definition from inside a protocol is written out as a JSON file
    /// of its own. Empty for a form.
    /// </summary>
    public string Source => _about.Source;

    /// <summary>Where the instrument and its rules were published.</summary>
    public string? Citation => _about.Citation;

    /// <summary>The terms on which the instrument may be used.</summary>
    public string? Licence => _about.Licence;

    /// <summary>A licence notice that the product must show wherever a study takes up the instrument.</summary>
    public string? Notice => _about.Notice;

    /// <summary>
    /// 16 hex digits that change with anything that decides a score, settings included, and with nothing else.
    /// </summary>
    public string Digest { get; }

    /// <summary>In the order of the form.</summary>
    public IReadOnlyList<Item> Items { get; }

    /// <summary>In the order of the definition.</summary>
    public IReadOnlyList<Scale> Scales { get; }

    public IReadOnlyList<Setting> Settings { get; }

    /// <summary>True for a case report form, whose items are of any type and which has no scales.</summary>
    internal bool IsForm { get; init; }

    /// <summary>True for a form that belongs to no visit, and is filled once for each row.</summary>
    internal bool IsLog { get; init; }

    /// <summary>True if a participant may fill it in through their link.</summary>
    internal bool IsForParticipants { get; init; } = true;

    internal IReadOnlyList<Check> Checks { get; init; } = [];

    /// <summary>
    /// The names of a filled form's scores: a questionnaire's scales, or a form's calculated numbers.
    /// </summary>
    internal IEnumerable<string> ScoreIds => ScoreScales.Select(scale => scale.Id);

    /// <summary>False for a form on which nobody is asked for a value, such as one of calculations alone.</summary>
    internal bool HasEntries => _items.Any(item => item is { IsEntered: true, IsHidden: false, IsRetired: false });

    /// <summary>
    /// Its scores as scales, for charts and alerts. Of a calculated number it is not known how far it can run, or which
    /// end is the better.
    /// </summary>
    internal IReadOnlyList<Scale> ScoreScales =>
        field ??= [
            .. _scales,
            .. _items
                .Where(item => item.IsScore)
                .Select(item => new Scale
                {
                    Id = item.Id,
                    Label = item.Label,
                    Better = Direction.Neither,
                    Items = [],
                    Bands = [],
                    Bounds = new(-1e12m, 1e12m),
                }),
        ];

    internal static Instrument Form(
        string id,
        string title,
        Item[] items,
        bool isLog,
        bool isForParticipants,
        IReadOnlyList<Check> checks
    ) =>
        new(new(id, title, "", null, null, null, FrozenDictionary<decimal, string>.Empty), items, [], [])
        {
            IsForm = true,
            IsLog = isLog,
            IsForParticipants = isForParticipants,
            Checks = checks,
        };

    /// <summary>Negative if it has no such item.</summary>
    internal int PositionOf(string id) => _positions.GetValueOrDefault(id, -1);

    public Item? FindItem(string id) => _positions.TryGetValue(id, out var position) ? _items[position] : null;

    /// <summary>Why <see cref="With"/> would refuse this choice, or null if it would not.</summary>
    public string? FaultOfSetting(string name, string choice) =>
        Settings.FirstOrDefault(setting => setting.Name == name) switch
        {
            null when Settings.Count == 0 => $"{Id} has no settings, so {Quote.Of(name)} cannot be set.",
            null => $"{Id} has no setting {Quote.Of(name)}. It has: "
                + $"{string.Join(", ", Settings.Select(setting => setting.Name))}.",
            var setting when !setting.Rules.ContainsKey(choice) =>
                $"'{name}' must be one of {string.Join(", ", setting.Choices)}, not {Quote.Of(choice)}.",
            _ => null,
        };

    /// <exception cref="ArgumentException"><see cref="FaultOfSetting"/> finds a fault.</exception>
    public Instrument With(string name, string choice)
    {
        if (FaultOfSetting(name, choice) is { } fault)
        {
            throw new ArgumentException(fault);
        }

        var chosen = Settings.First(setting => setting.Name == name) with { Value = choice };
        var scales = Array.ConvertAll(_scales, scale =>
            scale.Formula is Aggregate aggregate && aggregate.Setting == name
                ? scale with
                {
                    Formula = aggregate with { Blanks = chosen.Rules[choice] },
                }
                : scale
        );
        return new Instrument(
            _about,
            _items,
            scales,
            [.. Settings.Select(setting => setting.Name == name ? chosen : setting)]
        );
    }

    /// <summary>
    /// Every unknown item and every answer that its item does not allow. Null is a blank, and is allowed.
    /// </summary>
    public IReadOnlyList<AnswerFault> Check(IReadOnlyDictionary<string, decimal?> answers)
    {
        List<AnswerFault> faults = [];
        foreach (var (id, answer) in answers)
        {
            if (FindItem(id) is not { } item)
            {
                faults.Add(new AnswerFault(id, NoSuchItem(id)));
            }
            else if (answer is { } given && FaultOf(item, given) is { } message)
            {
                faults.Add(new AnswerFault(id, message));
            }
        }

        return faults;
    }

    internal string NoSuchItem(string id) =>
        $"{Id} has no item {Quote.Of(id)}. "
        + (
            _items.Length == 1
                ? $"Its only item is {_items[0].Id}."
                : $"Its items run from {_items[0].Id} to {_items[^1].Id}."
        );

    /// <summary>
    /// Why the item cannot have this answer, with the likely cause where the definition knows one; null if it can.
    /// </summary>
    public string? FaultOf(Item item, decimal answer) =>
        item.Allows(answer)
            ? null
            : $"{item.Id} takes {item.Allowed}, not {answer}. {_about.Hints.GetValueOrDefault(answer)}".TrimEnd();

    /// <summary>Scores one form. An item that is absent is blank.</summary>
    /// <exception cref="ArgumentException"><see cref="Check"/> finds a fault.</exception>
    public ScoreSheet Score(IReadOnlyDictionary<string, decimal> answers)
    {
        Span<decimal?> form = stackalloc decimal?[_items.Length];
        foreach (var (id, answer) in answers)
        {
            form[
                _positions.TryGetValue(id, out var position)
                    ? position
                    : throw new ArgumentException($"{Id} has no item {Quote.Of(id)}.", nameof(answers))
            ] = answer;
        }

        Span<decimal?> results = stackalloc decimal?[_scales.Length];
        Score(form, results);

        OrderedDictionary<string, string> notes = [];
        for (var position = 0; position < _scales.Length; position++)
        {
            if (ScoreNote.For(this, position, _members[position], form, results) is { } note)
            {
                notes.Add(_scaleIds[position], note);
            }
        }

        return new ScoreSheet(
            NamedValues.Of<decimal?>(_scaleIds, results),
            notes.Count > 0 ? notes : ReadOnlyDictionary<string, string>.Empty
        );
    }

    /// <summary>Scores one form without allocating, for large files.</summary>
    /// <param name="answers">One for each of <see cref="Items"/>, in their order; null is a blank.</param>
    /// <param name="scores">Receives one for each of <see cref="Scales"/>, in their order.</param>
    /// <exception cref="ArgumentException">
    /// An item does not allow its answer, or a span has the wrong length.
    /// </exception>
    public void Score(ReadOnlySpan<decimal?> answers, Span<decimal?> scores) =>
        Score(answers, scores, stackalloc decimal?[_items.Length]);

    /// <inheritdoc cref="Score(ReadOnlySpan{decimal?}, Span{decimal?})"/>
    /// <param name="values">Receives what each answer counts for; null for a blank and for "not applicable".</param>
    public void Score(ReadOnlySpan<decimal?> answers, Span<decimal?> scores, Span<decimal?> values)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(answers.Length, _items.Length);
        ArgumentOutOfRangeException.ThrowIfNotEqual(scores.Length, _scales.Length);
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.Length, _items.Length);

        for (var position = 0; position < _items.Length; position++)
        {
            values[position] = answers[position] is { } answer ? _items[position].ValueOf(answer, answers) : null;
        }

        for (var position = 0; position < _scales.Length; position++)
        {
            scores[position] = (_scales[position].Formula as Aggregate)?.Compute(_items, answers, values);
        }

        for (var position = 0; position < _scales.Length; position++)
        {
            if (_scales[position].Formula is Composite composite)
            {
                scores[position] = composite.Compute(values, scores);
            }
        }

        // Only now, so that composites are computed from unrounded scales.
        foreach (ref var score in scores)
        {
            score = score is { } unrounded ? Formula.Round(unrounded) : null;
        }
    }
}

/// <summary>The parts of a definition that decide no score.</summary>
/// <param name="Hints">The likely cause of an answer that is out of range, by that answer.</param>
internal sealed record About(
    string Id,
    string Title,
    string Source,
    string? Citation,
    string? Licence,
    string? Notice,
    IReadOnlyDictionary<decimal, string> Hints
);
