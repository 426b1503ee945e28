using System.Security.Cryptography;
using System.Text.Json;
using QorTrial.Domain.Instruments;
using QorTrial.Domain.Protocols;
using QorTrial.Domain.Studies;

namespace QorTrial.Application.Exports.Source;

/// <summary>A questionnaire, a form, a log or the participants' fields, over all protocol versions.</summary>
internal sealed class ExportedForm(Study study, Func<Protocol, Instrument?> definitionIn)
{
    private readonly List<(int Version, Instrument Form)> versions =
    [
        .. study
            .Versions.Select((protocol, index) => (Version: index + 1, Form: definitionIn(protocol)!))
            .Where(at => at.Form is not null)
            .Reverse(),
    ];

    private bool? repeats;

    public Instrument Newest => versions[0].Form;

    /// <summary>Empty for the fields.</summary>
    public string Id => Newest.Id;

    /// <summary>False for a questionnaire.</summary>
    public bool IsForm => versions.Exists(at => at.Form.IsForm);

    public bool IsLog => versions.Exists(at => at.Form.IsLog);

    /// <summary>True if it is filled any number of times: as a log, or at an unscheduled visit.</summary>
    public bool Repeats =>
        repeats ??=
            IsLog
            || study
                .Versions.SelectMany(protocol => protocol.UnscheduledVisits)
                .Any(visit => visit.Instruments.Contains(Id));

    /// <summary>Those that differ, newest first.</summary>
    public IReadOnlyList<Definition> Definitions =>
        field ??= [
            .. versions.GroupBy(
                at => KeyOf(at.Form),
                (key, alike) => new Definition(key, alike.First().Form, [.. alike.Select(at => at.Version).Reverse()])
            ),
        ];

    public IReadOnlyList<ExportedItem> Items => field ??= ExportedItem.In(versions);

    /// <summary>A questionnaire's scales, or a form's calculated numbers.</summary>
    public IEnumerable<string> ScoreIds =>
        Scales.Select(scale => scale.Id).Union(Items.Where(item => item.IsScore).Select(item => item.Id));

    public IEnumerable<Scale> Scales => versions.SelectMany(at => at.Form.Scales).DistinctBy(scale => scale.Id);

    private Dictionary<string, ExportedItem> ItemsById => field ??= Items.ToDictionary(item => item.Id);

    /// <summary>Null for an item that no export shows.</summary>
    public ExportedItem? Find(string item) => ItemsById.GetValueOrDefault(item);

    /// <summary>
    /// A scoring digest says nothing of labels, types and options. A form has those in the protocol, so its key is a
    /// digest of all that the exports tell of it.
    /// </summary>
    private static string KeyOf(Instrument definition)
    {
        if (!definition.IsForm)
        {
            return definition.Digest;
        }

        var items = definition.Items.Select(item =>
            new object?[]
            {
                item.Id,
                item.Label,
                item.Type,
                item.Unit,
                item.Section,
                item.Help,
                item.Options,
                $"{item.Limits} {item.Expect}",
                item.Formula?.Text,
                item.ShowIf?.Text,
                item.IsRequired,
                item.IsPartial,
                item.IsHidden,
                item.IsReadOnly,
                item.IsRetired,
                item.IsIdentifying,
            }
        );
        var told = JsonSerializer.SerializeToUtf8Bytes<object[]>([definition.Title, definition.IsLog, items]);
        return Convert.ToHexStringLower(SHA256.HashData(told).AsSpan(0, 8));
    }

    /// <param name="Key">16 hex digits that tell it from the form's other definitions.</param>
    /// <param name="Versions">The protocol versions that have it, oldest first.</param>
    internal sealed record Definition(string Key, Instrument Instrument, IReadOnlyList<int> Versions);
}
