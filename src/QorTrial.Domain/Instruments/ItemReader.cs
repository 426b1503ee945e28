using System.Globalization;
using QorTrial.Domain.Definitions;

namespace QorTrial.Domain.Instruments;

/// <summary>Reads a definition's items, and the named responses that they share.</summary>
internal sealed class ItemReader
{
    /// <summary>A page posts one value an item, and ASP.NET Core takes 1,024 values in a form.</summary>
    public const int MostItems = 1000;
    public const int MostCodes = 101;
    public const int LongestTextCode = 200;

    private const int Largest = InstrumentReader.Largest;

    private readonly Names _responseNames = new("response");
    private readonly Dictionary<string, Response?> _responses = [];
    private readonly Names _names = new("item");
    private readonly Dictionary<string, int> _positions = [];
    private readonly List<Draft> _drafts = [];

    public ItemReader(Entry? responses, Entry? items)
    {
        foreach (var (key, value) in responses?.Pairs(0, MostItems) ?? [])
        {
            var response = value.Read(section =>
                ReadResponse(section.OneOf("codes", "range"), section.Optional("values"))
            );
            if (_responseNames.Declare(key) is { } name)
            {
                _responses.Add(name, response);
            }
        }

        foreach (var draft in items?.ReadEach(1, MostItems, ReadDraft) ?? [])
        {
            _positions.Add(draft.Id, _drafts.Count);
            _drafts.Add(draft);
        }

        var finished = _drafts.Select(Finish).OfType<Item>().ToArray();
        Items = finished.Length > 0 && finished.Length == _drafts.Count ? finished : null;
    }

    /// <summary>Null if there are none, or if one of them is too faulty to be used.</summary>
    public Item[]? Items { get; }

    public bool Has(string id) => _drafts.Exists(draft => draft.Id.Equals(id, StringComparison.OrdinalIgnoreCase));

    /// <summary>The position in the form of the item that an entry names.</summary>
    public int? Refer(Entry entry, string? id) =>
        id is not null && _drafts.Count > 0 && _names.Refer(entry, id) is not null ? _positions[id] : null;

    private Draft? ReadDraft(Section section)
    {
        var id = _names.Declare(section.Required("id"));
        var label = section.Optional("label")?.Text(200);
        var kind = section.OneOf("response", "codes", "range");
        var values = section.Optional("values");
        var when = section.Optional("when");
        var response = ReadResponse(kind, values);
        var textCodes = ReadTextCodes(section.Optional("textCodes"), response);
        return id is null ? null : new Draft(id, label ?? id, response, when, textCodes);
    }

    private static Dictionary<string, int> ReadTextCodes(Entry? entry, Response? response)
    {
        Dictionary<string, int> codes = [];
        foreach (var (key, value) in entry?.Pairs(1, MostCodes) ?? [])
        {
            if (key.Text(LongestTextCode) is not { } text || value.Integer(-Largest, Largest) is not { } code)
            {
                continue;
            }

            if (response?.PositionOf(code) < 0)
            {
                value.Expected("one of the item's codes");
            }
            else if (ParseCode(text) is { } number && text == $"{number}" && response?.PositionOf(number) >= 0)
            {
                key.Fault($"{text} is one of the item's codes, and cannot stand for another.");
            }

            codes[text] = code;
        }

        return codes;
    }

    private Response? ReadResponse((string? Key, Entry? Value) kind, Entry? values)
    {
        var response = kind switch
        {
            ("response", var name) => _responseNames.Refer(name) is { } found ? _responses[found] : null,
            ("codes", { } entry) => ReadCodes(entry) is { } codes ? new Response(codes, [], codes[0], codes[^1]) : null,
            ("range", { } entry) => ReadRange(entry),
            _ => null,
        };

        if (response is null || values is null)
        {
            return response;
        }

        if (ReadValues(values, response) is not { } table)
        {
            return null;
        }

        // Prorating divides by the distance between an item's least and greatest value.
        if (table.Min() == table.Max())
        {
            values.Fault("'values' must hold at least two different numbers.");
            return null;
        }

        return response with
        {
            Values = table,
        };
    }

    private static Response? ReadRange(Entry entry)
    {
        if (entry.List(2, 2).Select(end => end.Number(-Largest, Largest)).ToList() is not [{ } min, { } max])
        {
            return null;
        }

        if (min >= max)
        {
            entry.Fault("'range' must give the least answer, then a greater one.");
            return null;
        }

        return new Response([], [], min, max);
    }

    private static int[]? ReadCodes(Entry entry)
    {
        if (entry.Node is not ListNode)
        {
            if (
                entry.Scalar?.Split("..") is [var start, var end]
                && ParseCode(start) is { } first
                && ParseCode(end) is { } last
                && last - first is > 0 and < MostCodes
            )
            {
                return [.. Enumerable.Range(first, last - first + 1)];
            }

            entry.Expected($"2 to {MostCodes} rising whole numbers, such as 0..3 or [1, 2, 9]");
            return null;
        }

        var listed = entry.List(2, MostCodes).Select(code => code.Integer(-Largest, Largest)).ToList();
        if (listed.Count == 0 || listed.Contains(null))
        {
            return null;
        }

        if (listed.Zip(listed.Skip(1)).Any(pair => pair.First >= pair.Second))
        {
            entry.Fault("'codes' must rise. To score an item in reverse, give it 'values'.");
            return null;
        }

        return [.. listed.OfType<int>()];
    }

    private static int? ParseCode(string text) =>
        int.TryParse(text, CultureInfo.InvariantCulture, out var code) && code is >= -Largest and <= Largest
            ? code
            : null;

    private static decimal?[]? ReadValues(Entry entry, Response response)
    {
        if (response.Codes.Length == 0)
        {
            entry.Fault("An item with a 'range' is scored as it is answered, and takes no 'values'.");
            return null;
        }

        var faultsBefore = entry.Faults.Count;
        decimal?[] values =
        [
            .. entry
                .List(response.Codes.Length, response.Codes.Length)
                .Select(value =>
                    "n/a".Equals(value.Scalar, StringComparison.OrdinalIgnoreCase)
                        ? null
                        : value.Number(-Largest, Largest)
                ),
        ];
        return entry.Faults.Count == faultsBefore ? values : null;
    }

    private Item? Finish(Draft draft)
    {
        var dependencies = draft.When?.ReadEach(1, 20, section => ReadDependency(draft, section)) ?? [];
        return draft.Response is null
            ? null
            : new Item(draft.Id, draft.Label, draft.Response, dependencies) { TextCodes = draft.TextCodes };
    }

    private Dependency? ReadDependency(Draft draft, Section section)
    {
        var (item, condition, values) = (section.Required("item"), section.Required("is"), section.Required("values"));
        var table = values is null || draft.Response is null ? null : ReadValues(values, draft.Response);
        if (
            item is null
            || Refer(item, item.Text()) is not { } position
            || _drafts[position] is not { Response: { } response } other
            || condition is null
        )
        {
            return null;
        }

        if (other.Id == draft.Id)
        {
            item.Fault("An item's value cannot depend on the item itself.");
        }

        List<decimal?> answers = [];
        foreach (var entry in condition.Node is ListNode ? condition.List(1, MostCodes) : [condition])
        {
            if (entry.Scalar == "blank")
            {
                answers.Add(null);
            }
            else if (ParseCode(entry.Scalar ?? "") is { } code && response.PositionOf(code) >= 0)
            {
                answers.Add(code);
            }
            else
            {
                entry.Expected($"'blank' or a code of {other.Id}");
            }
        }

        return table is null ? null : new Dependency(position, [.. answers.Distinct()], table);
    }

    /// <summary>An item whose references to other items are still unread, since they may point forward.</summary>
    private sealed record Draft(
        string Id,
        string Label,
        Response? Response,
        Entry? When,
        Dictionary<string, int> TextCodes
    );
}
