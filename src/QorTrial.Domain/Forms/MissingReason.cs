using QorTrial.Domain.Definitions;

namespace QorTrial.Domain.Forms;

/// <summary>Why an item is blank.</summary>
/// <param name="Codes">What imported tables have in a value's place for this reason, such as UNK.</param>
internal sealed record MissingReason(string Id, string Text, IReadOnlyList<string> Codes)
{
    /// <summary>Every study has these.</summary>
    public static readonly IReadOnlyList<MissingReason> Standard =
    [
        new("unknown", "Unknown", []),
        new("not-done", "Not done", []),
        new("not-asked", "Not asked", []),
        new("not-applicable", "Not applicable", []),
        new("refused", "Refused", []),
    ];

    /// <summary>The standard reasons and then the protocol's own. Naming a standard one again replaces it.</summary>
    public static IReadOnlyList<MissingReason> Read(Entry? entry)
    {
        var (names, used) = (new Names("reason"), new HashSet<string>(StringComparer.OrdinalIgnoreCase));
        string? ReadCode(Entry code)
        {
            var text = code.Text(100);
            if (text is not null && !used.Add(text))
            {
                code.Fault($"The code {Quote.Of(text)} already stands for a reason.");
            }
            return text;
        }

        var own = entry?.ReadEach(0, 100, section =>
        {
            var id = names.Declare(section.Required("id")) ?? "";
            var standard = Standard.FirstOrDefault(reason => reason.Id == id);
            var text = standard is null ? section.Required("text") : section.Optional("text");
            return new MissingReason(
                id,
                text?.Text(200) ?? standard?.Text ?? id,
                [.. section.Optional("codes")?.List(0, 100).Select(ReadCode).OfType<string>() ?? []]
            );
        }) ?? [];
        return [.. Standard.Select(standard => own.Find(reason => reason.Id == standard.Id) ?? standard).Union(own)];
    }
}
