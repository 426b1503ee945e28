using static QorTrial.Application.Imports.Redcap.DraftText;

namespace QorTrial.Application.Imports.Redcap;

/// <summary>One REDCap form, or a part of a very long one, as a form.</summary>
internal sealed class FormDraft
{
    private readonly string title;
    private readonly List<(string Id, ItemDraft Item, string Require, string Text)> checks;

    public FormDraft(string id, string title, ItemDraft[] items)
    {
        (Id, this.title, Items) = (id, title, items);
        var taken = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        checks =
        [
            .. from item in items
            from check in item.Checks
            select (taken.Claim($"{item.Id[..Math.Min(item.Id.Length, 52)]}_limit"), item, check.Require, check.Text),
        ];
    }

    public string Id { get; }

    public ItemDraft[] Items { get; }

    public bool IsLog { get; init; }

    public bool IsSurvey { get; init; }

    public IEnumerable<string> Yaml =>
        [
            $"  {Quoted(Id)}:",
            $"    title: {Quoted(title)}",
            .. IsLog ? ["    log: true"] : Array.Empty<string>(),
            .. IsSurvey ? ["    by: participant"] : Array.Empty<string>(),
            "    items:",
            .. Items.Select(item => $"      - {item.Yaml}"),
            .. checks.Count > 0 ? ["    checks:"] : Array.Empty<string>(),
            .. checks.Select(check =>
                $"      - {{ id: {Quoted(check.Id)}, require: {Quoted(check.Require, int.MaxValue)}, text: {Quoted(check.Text, 500)} }}"
            ),
        ];

    /// <summary>The checks after it move up, so remove the last first.</summary>
    public bool RemoveCheck(int index, string cause)
    {
        checks[index].Item.Note($"a limit that is another variable. {cause}");
        checks.RemoveAt(index);
        return true;
    }
}
