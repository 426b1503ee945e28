using System.Globalization;
using System.Text.RegularExpressions;
using QorTrial.Domain.Forms.Reading;
using QorTrial.Domain.Protocols;
using static QorTrial.Application.Imports.Redcap.DraftText;

namespace QorTrial.Application.Imports.Redcap;

/// <summary>One arm of a project as a protocol that has every one of its forms as a form.</summary>
internal sealed partial class ArmDraft
{
    private readonly OrderedDictionary<string, FormDraft> forms = [];
    private readonly List<string> notes = [];

    /// <param name="head">The protocol's lines before its visits.</param>
    public ArmDraft(
        string[] head,
        IReadOnlyList<Variable> variables,
        FormVisits visits,
        FormUse use,
        ProjectDesign design
    )
    {
        var items = new ItemDrafts(variables, visits, use).Draft().ToLookup(item => item.Variable.Form);
        var taken = items.Select(form => form.Key).Where(IsId).ToHashSet(StringComparer.OrdinalIgnoreCase);
        var ids = items.ToDictionary(
            form => form.Key,
            form => Add(form, taken, design.FormTitles.GetValueOrDefault(form.Key), use)
        );
        var standIn = taken.Claim("enrolled");
        string[] start =
        [
            .. head,
            "",
            "visits:",
            .. visits.Lines(form => ids[form], standIn, notes),
            "",
            "forms:",
            .. visits.NeedsStandIn
                ?
                [
                    $"  {standIn}: {{ title: Enrolled, items: [{{ id: enrolled-in-study, type: boolean, label: Enrolled }}] }}",
                ]
                : Array.Empty<string>(),
        ];
        do
        {
            Protocol = string.Join('\n', [.. start, .. forms.Values.SelectMany(form => form.Yaml), ""]);
        } while (RemoveFaulty(Protocol));
    }

    public string Protocol { get; }

    public IEnumerable<ItemDraft> Items => forms.Values.SelectMany(form => form.Items);

    public IEnumerable<string> Notes => notes.Concat(Items.SelectMany(item => item.Notes));

    /// <summary>A dictionary has only a form's name, which REDCap made from its title.</summary>
    private static string TitleOf(string name) =>
        Markup.Plain(name.Replace('_', ' ')) is [var first, .. var rest] ? char.ToUpperInvariant(first) + rest : "Form";

    [GeneratedRegex(@"^forms\.(?<form>[^.]+)\.(?<list>items|checks)\[(?<index>[0-9]+)\](\.(?<key>\w+))?")]
    private static partial Regex Place();

    /// <returns>The ids of the forms that it became.</returns>
    private List<string> Add(IGrouping<string, ItemDraft> form, HashSet<string> taken, string? title, FormUse use)
    {
        var (name, parts) = (form.Key, form.Chunk(FormReader.MostItemsInForm).ToList());
        List<string> ids =
        [
            .. parts.Select((_, index) => index == 0 && IsId(name) ? name : taken.Claim(IdFor(name, "form"))),
        ];
        foreach (var (index, part) in parts.Index())
        {
            var shown = Clip(title ?? TitleOf(name), 180) + (parts.Count > 1 ? $", part {index + 1}" : "");
            forms[ids[index]] = new(ids[index], shown, part)
            {
                IsLog = use.RepeatingForms.Contains(name),
                IsSurvey = use.IsForParticipants(name),
            };
        }

        if (use.Surveys.Contains(name) && !use.IsForParticipants(name))
        {
            notes.Add($"{name}: that it is a survey. It repeats, and only staff fill in a log.");
        }

        if (ids is not [var only] || only != name)
        {
            notes.Add(
                parts.Count > 1
                    ? $"{name}: that it is one form, since a form has at most {FormReader.MostItemsInForm:N0} items. It is {string.Join(", ", ids)}."
                    : $"{name}: the form's name, which cannot be an id. The form is {ids[0]}."
            );
        }

        return ids;
    }

    /// <summary>
    /// Only the protocol's reader knows whether a name will be found, or a formula leads in a circle. So it is asked,
    /// and each key that it finds fault with becomes a loss, with the fault as its reason.
    /// </summary>
    /// <returns>False if nothing was removed.</returns>
    private bool RemoveFaulty(string protocol)
    {
        var faults =
            from fault in ProtocolReader.EveryFaultOf(protocol)
            let place = Place().Match(fault.Path).Groups
            where place[0].Success && forms.ContainsKey(place["form"].Value)
            let isCheck = place["list"].Value == "checks"
            select (
                Form: forms[place["form"].Value],
                IsCheck: isCheck,
                Index: int.Parse(place["index"].Value, CultureInfo.InvariantCulture),
                Key: place["key"].Success && !isCheck ? place["key"].Value : null,
                fault.Message
            );
        var isChanged = false;
        foreach (
            var (form, isCheck, index, key, cause) in faults
                .DistinctBy(fault => (fault.Form, fault.IsCheck, fault.Index, fault.Key))
                .OrderByDescending(fault => fault.Index)
        )
        {
            isChanged |= isCheck ? form.RemoveCheck(index, cause) : form.Items[index].Remove(key, cause);
        }

        return isChanged;
    }
}
