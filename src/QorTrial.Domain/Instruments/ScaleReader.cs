using QorTrial.Domain.Definitions;

namespace QorTrial.Domain.Instruments;

/// <summary>Reads a definition's scales, and works out the range of each.</summary>
internal sealed class ScaleReader(ItemReader items, BlankRuleReader blankRules)
{
    private const int MostScales = 100;
    private const int MostMembers = 10_000;
    private const int Largest = InstrumentReader.Largest;
    private const int LargestWeight = 1000;
    private const int LargestScore = 1_000_000_000;

    private readonly Names _names = new("scale");
    private List<Draft> _drafts = [];
    private Scale?[] _scales = [];

    /// <summary>Null if there are none, or if one of them is too faulty to be used.</summary>
    public Scale[]? Read(Entry? entry)
    {
        _drafts = entry?.ReadEach(1, MostScales, ReadDraft) ?? [];
        _scales = new Scale?[_drafts.Count];
        var members = 0;

        // Composites come last, since they need the ranges of the scales that they combine.
        foreach (var (position, draft) in _drafts.Index().OrderBy(pair => pair.Item.Method == "composite"))
        {
            var scale =
                draft.Method == "composite"
                    ? draft.Formula?.Read(section => ReadComposite(draft, section))
                    : ReadAggregate(draft);
            if (scale is not null && (scale.Bounds.Low < -LargestScore || scale.Bounds.High > LargestScore))
            {
                draft.Formula?.Fault($"The scale '{scale.Id}' could score beyond ±{LargestScore:N0}.");
                scale = null;
            }

            // A short run such as q1..q500 stands for much work, which the limit on a file's size does not bound.
            if ((members += scale?.Items.Count ?? 0) > MostMembers)
            {
                draft.Formula?.Fault(
                    $"The scales together may hold at most {MostMembers:N0} items, "
                        + "counting an item once for each of its scales."
                );
                return null;
            }

            var bands = ReadBands(draft.Bands, scale);
            _scales[position] = scale is null ? null : scale with { Bands = bands };
        }

        return _scales.Length == 0 || Array.Exists(_scales, scale => scale is null)
            ? null
            : [.. _scales.OfType<Scale>()];
    }

    private Draft? ReadDraft(Section section)
    {
        var idEntry = section.Required("id");
        var id = _names.Declare(idEntry);
        if (id is not null && items.Has(id))
        {
            idEntry?.Fault(
                $"'{id}' is already an item. Items and scales become columns of one table, so their ids must differ."
            );
        }

        var scale = new Scale
        {
            Id = id ?? "",
            Label = section.Optional("label")?.Text(200) ?? id ?? "",
            Better = section.Required("better")?.Word<Direction>() ?? Direction.Neither,
            ImportantDifference = section.Optional("importantDifference")?.Number(0, Largest),
            Items = [],
            Bands = [],
        };
        var (method, formula) = section.OneOf("sum", "mean", "composite");
        return new Draft(
            scale,
            method,
            formula,
            section.Optional("blanks"),
            section.Optional("rescale"),
            section.Optional("bands")
        );
    }

    private Scale? ReadAggregate(Draft draft)
    {
        var members = ReadMembers(draft.Formula);
        var blanks = blankRules.Read(draft.Blanks);
        var rescaling = draft.Rescale?.Read(ReadRescaling);
        if (draft.Method == "mean" && blanks.Possible.Any(rule => rule.Then == Completion.Sum))
        {
            (draft.Blanks ?? draft.Formula)?.Fault(
                "A mean averages the answered items, so its rule for blanks cannot say 'then: sum'."
            );
        }

        if (members is null || items.Items is not { } all || (draft.Rescale is not null && rescaling is null))
        {
            return null;
        }

        var formula = new Aggregate(draft.Method == "mean", members, blanks.Rule, blanks.Setting?.Name, rescaling);
        return draft.Scale with
        {
            Formula = formula,
            Items = [.. members.Select(member => all[member].Id)],
            Bounds = Bounds.Around([.. blanks.Possible.Select(rule => (formula with { Blanks = rule }).BoundsOf(all))]),
        };
    }

    private int[]? ReadMembers(Entry? list)
    {
        SortedSet<int> members = [];
        var complete = true;
        foreach (var entry in list?.List(1, ItemReader.MostItems) ?? [])
        {
            var ends = entry
                .Text()
                ?.Split("..", 2, StringSplitOptions.TrimEntries)
                .Select(id => items.Refer(entry, id))
                .ToList();
            if (ends is null || (ends[0], ends[^1]) is not ({ } first, { } last))
            {
                complete = false;
            }
            else if (first > last)
            {
                entry.Fault($"{Quote.Of(entry.Scalar)} runs against the order of the items.");
                complete = false;
            }
            else if (!Enumerable.Range(first, last - first + 1).All(members.Add))
            {
                entry.Fault($"{Quote.Of(entry.Scalar)} repeats an item that is already in this scale.");
                complete = false;
            }
        }

        return complete && members.Count > 0 ? [.. members] : null;
    }

    private static Rescaling? ReadRescaling(Section section) =>
        (ReadEnds(section.Required("from")), ReadEnds(section.Required("to"))) is ({ } from, { } to)
            ? new Rescaling(from.Start, from.End, to.Start, to.End)
            : null;

    private static (decimal Start, decimal End)? ReadEnds(Entry? entry)
    {
        if (entry?.List(2, 2).Select(end => end.Number(-Largest, Largest)).ToList() is not [{ } start, { } end])
        {
            return null;
        }

        if (start == end)
        {
            entry.Fault($"{entry.Name} must hold two different numbers.");
            return null;
        }

        return (start, end);
    }

    private Scale? ReadComposite(Draft draft, Section section)
    {
        draft.Blanks?.Fault(
            "A composite needs every term, and takes no 'blanks'. Give the rule to the scales that it combines."
        );
        draft.Rescale?.Fault("A composite takes no 'rescale'. Use its 'constant' and 'factor'.");
        var constant = section.Optional("constant")?.Number(-Largest, Largest) ?? 0;
        var factor = section.Optional("factor")?.Number(-LargestWeight, LargestWeight) ?? 1;
        HashSet<(bool, int)> used = [];
        var read = section
            .Required("terms")
            ?.List(1, ItemReader.MostItems)
            .Select(entry => entry.Read(term => ReadTerm(term, used)))
            .ToList();
        if (read is null or [] || read.Contains(null) || items.Items is not { } all)
        {
            return null;
        }

        var formula = new Composite(constant, factor, [.. read.OfType<Term>()]);
        var members = formula
            .Terms.SelectMany(term => term.IsItem ? [all[term.Position].Id] : _scales[term.Position]!.Items)
            .ToHashSet();
        return draft.Scale with
        {
            Formula = formula,
            Items = [.. all.Select(item => item.Id).Where(members.Contains)],
            Bounds = formula.BoundsOf(term => term.IsItem ? all[term.Position].Bounds : _scales[term.Position]!.Bounds),
        };
    }

    private Term? ReadTerm(Section section, HashSet<(bool, int)> used)
    {
        var (kind, name) = section.OneOf("scale", "item");
        var weight = section.Optional("weight")?.Number(-LargestWeight, LargestWeight) ?? 1;
        var mean = section.Optional("mean")?.Number(-Largest, Largest) ?? 0;
        var sd = section.Optional("sd")?.Number(0.001m, Largest) ?? 1;
        if (
            name is null
            || (kind == "item" ? items.Refer(name, name.Text()) : ReferToAggregate(name)) is not { } position
        )
        {
            return null;
        }

        if (!used.Add((kind == "item", position)))
        {
            name.Fault($"{Quote.Of(name.Scalar)} is already a term of this composite.");
        }

        return new Term(kind == "item", position, weight, mean, sd);
    }

    private int? ReferToAggregate(Entry name)
    {
        if (_names.Refer(name) is not { } id)
        {
            return null;
        }

        var position = _drafts.FindIndex(draft => draft.Scale.Id == id);
        if (_drafts[position].Method == "composite")
        {
            name.Fault($"'{id}' is a composite itself. A term is an item, a sum or a mean.");
            return null;
        }

        return _scales[position] is null ? null : position;
    }

    private static List<Band> ReadBands(Entry? entry, Scale? scale)
    {
        var names = new Names("band");
        decimal? previous = null;
        return entry?.ReadEach(0, 50, section =>
        {
            var id = names.Declare(section.Required("id"));
            var label = section.Optional("label")?.Text(200);
            var start = section.Required("from");
            if (start?.Number(-LargestScore, LargestScore) is not { } from)
            {
                return null;
            }

            if (from <= previous)
            {
                start.Fault($"Bands must rise: {from} is not above the previous band's {previous}.");
            }
            else if (from < scale?.Min || from > scale?.Max)
            {
                start.Fault($"{from} is outside the scale's range, {scale.Min} to {scale.Max}.");
            }

            previous = from;
            return id is null ? null : new Band(id, label ?? id, from);
        }) ?? [];
    }

    /// <summary>A scale whose formula is still unread, since a composite may name a later scale.</summary>
    private sealed record Draft(
        Scale Scale,
        string? Method,
        Entry? Formula,
        Entry? Blanks,
        Entry? Rescale,
        Entry? Bands
    );
}
