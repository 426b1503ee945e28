using QorTrial.Domain.Definitions;
using QorTrial.Domain.Instruments;

namespace QorTrial.Domain.Forms.Reading;

/// <summary>Reads a protocol's <c>forms</c>.</summary>
internal sealed class FormReader(FormItemReader items, ExpressionReader expressions)
{
    public const int MostForms = 500;
    public const int MostItemsInForm = 2000;
    public const int MostItems = 20_000;

    private int _itemCount;

    private enum Filler
    {
        Staff,
        Participant,
    }

    /// <summary>False if an item could not be read. Names that seem unknown may then be that item's.</summary>
    public bool IsWhole { get; private set; } = true;

    /// <summary>Null if the form is too faulty to be used.</summary>
    public Instrument? Read(string id, Entry definition)
    {
        var form = _itemCount > MostItems ? null : definition.Read(section => Read(id, section));
        IsWhole &= form is not null;
        return form;
    }

    /// <summary>For a form whose id is faulty.</summary>
    public void Skip() => IsWhole = false;

    private Instrument? Read(string id, Section section)
    {
        var title = section.Required("title")?.Text() ?? id;
        var isLog = section.Optional("log")?.Flag() ?? false;
        var by = section.Optional("by");
        var isForParticipants = by?.Word<Filler>() == Filler.Participant;
        if (isLog && isForParticipants)
        {
            by!.Fault("Only staff fill a log, since a participant's link belongs to a visit.");
        }

        var (itemNames, checkNames) = (new Names("item", FormItemReader.LongestId), new Names("check"));
        var entries = section.Required("items")?.List(1, MostItemsInForm) ?? [];
        if ((_itemCount += entries.Count) > MostItems)
        {
            section.Entry.Fault($"With this form the protocol has more than {MostItems:N0} items, which is the limit.");
            entries = [];
        }
        Item[] read =
        [
            .. entries
                .Select(entry => entry.Read(item => items.Read(itemNames.Declare(item.Required("id")), item, id)))
                .OfType<Item>(),
        ];
        var checks = section
            .Optional("checks")
            ?.ReadEach(0, MostItemsInForm, check => ReadCheck(id, check, checkNames));
        IsWhole &= read.Length == entries.Count;
        return read.Length == 0 ? null : Instrument.Form(id, title, read, isLog, isForParticipants, checks ?? []);
    }

    /// <summary>Null also for one that is retired, which is as good as gone: no data rests on a check.</summary>
    private Check? ReadCheck(string form, Section section, Names names)
    {
        var idEntry = section.Required("id");
        var id = names.Declare(idEntry);
        if (id is Check.Range or Check.Required or Check.Hidden)
        {
            idEntry!.Fault($"Items raise '{id}' queries by themselves. Give the check another id.");
        }
        var (require, text) = (section.Required("require"), section.Required("text")?.Text(1000));
        return
            section.Optional("retired")?.Flag() != true
            && expressions.Read(require, form) is { } expression
            && id is not null
            ? new(id, expression, text ?? "")
            : null;
    }
}
