using System.Text.RegularExpressions;
using QorTrial.Domain.Logic;
using static QorTrial.Application.Imports.Redcap.DraftText;

namespace QorTrial.Application.Imports.Redcap;

/// <summary>Drafts the items of one arm: each with its type, words, limits, logic and action tags.</summary>
internal sealed partial class ItemDrafts
{
    private readonly IReadOnlyList<Variable> variables;
    private readonly FormVisits visits;
    private readonly FormUse use;
    private readonly ProjectLogic logic;
    private readonly ItemWords words;
    private readonly ItemLimits limits;

    /// <summary>By the id of an item: the items whose formulas name it, and could repeat its value.</summary>
    private readonly List<(string Input, ItemDraft Item)> copies = [];

    public ItemDrafts(IReadOnlyList<Variable> variables, FormVisits visits, FormUse use)
    {
        (this.variables, this.visits, this.use) = (variables, visits, use);
        logic = new(variables, visits);
        (words, limits) = (new(variables, logic), new(variables));
    }

    public List<ItemDraft> Draft()
    {
        List<ItemDraft> items = [.. variables.Where(variable => visits.Has(variable.Form)).Select(Draft)];
        var readers = copies.ToLookup(copy => copy.Input, copy => copy.Item);
        var identifying = new Queue<ItemDraft>(items.Where(item => item.Has("identifying")));
        while (identifying.TryDequeue(out var input))
        {
            foreach (var item in readers[input.Id].Where(item => !item.Has("identifying")))
            {
                item.Flag("identifying", true);
                item.Lose(
                    $"that it is no identifier. It is calculated from {input.Id}, which is one. "
                        + "If its result identifies nobody, write 'identifying: false'."
                );
                identifying.Enqueue(item);
            }
        }

        return items;
    }

    /// <summary>Null if it cannot be read. Whether its names can be found is left to the protocol's reader.</summary>
    private Expression? SetExpression(ItemDraft item, string key, string text)
    {
        var expression = Expression.Parse(text, out var fault);
        item.Set(key, Quoted(text, int.MaxValue));
        if (expression is null)
        {
            item.Remove(key, Script().IsMatch(text) ? "It is a script, which QorTrial never runs." : fault!);
        }
        else if (
            QuotedEvent()
                .Matches(text)
                .Select(found => found.Groups["name"].Value)
                .FirstOrDefault(name => !visits.IsEvent(name)) is
            { } name
        )
        {
            item.Note($"the event {name}, which its logic tests for. That test fails until a visit has this id.");
        }

        return expression;
    }

    [GeneratedRegex(@"\$\s*\(|<script|\b(function|eval)\s*\(|\b(document|window|Math)\.")]
    private static partial Regex Script();

    [GeneratedRegex("""["'](?<name>[a-z0-9_]+_arm_[0-9]+[a-z]?)["']""")]
    private static partial Regex QuotedEvent();

    private ItemDraft Draft(Variable variable)
    {
        var (item, tags) = (new ItemDraft(variable, logic.IdOf(variable)), new ActionTags(variable.Row.Annotation));
        if (item.Id != variable.Row.Name)
        {
            item.Lose(
                $"its name, {Domain.Quote.Of(variable.Row.Name)}, which is given twice or cannot be an id. The item is {item.Id}."
            );
        }

        ItemTypes.Set(item, tags, words.Line);
        words.Set(item, tags);
        SetBranching(item);
        item.Flag("hidden", Applies(item, tags, "HIDDEN"));
        if (item.Type != "display")
        {
            SetFormula(item, tags);
            limits.Set(item, tags, logic);
            item.Flag("required", DictionaryRow.IsYes(variable.Row.Required));
            item.Flag("readOnly", Applies(item, tags, "READONLY") && !item.Has("formula"));
            item.Flag("identifying", variable.IsIdentifier);
        }

        if (DictionaryRow.IsYes(variable.Row.Ranking))
        {
            item.Note("the ranking of its matrix. Two rows may have the same answer.");
        }

        if (variable.Row.Annotation == "#NAME?")
        {
            item.Lose("its action tags, which a spreadsheet has replaced with #NAME?. Download the dictionary again.");
        }

        if (tags.Unused.Select(name => $"@{name}").ToList() is [_, ..] unused)
        {
            item.Note($"the action tag{(unused.Count > 1 ? "s" : "")} {Clip(string.Join(", ", unused), 300)}.");
        }

        return item;
    }

    /// <summary>
    /// A tag such as <c>@HIDDEN-SURVEY</c> is for one medium, where an item is the same for everyone. It applies if
    /// that is the medium in which its form is filled in.
    /// </summary>
    private bool Applies(ItemDraft item, ActionTags tags, string tag)
    {
        var medium = $"{tag}-{(use.IsForParticipants(item.Variable.Form) ? "SURVEY" : "FORM")}";
        var (isForAll, isForMedium) = (tags.Take(tag) is not null, tags.Take(medium) is not null);
        if (isForMedium && !isForAll)
        {
            item.Note($"that @{medium} is for one medium. It applies to everyone, as @{tag} does.");
        }

        return isForAll || isForMedium;
    }

    /// <summary>An embedded variable is also hidden while the text that holds it is.</summary>
    private void SetBranching(ItemDraft item)
    {
        var (own, host) = (item.Variable.Row.Branching, words.HostOf(item.Variable));
        var text = logic.Rewrite(own.Length > 0 ? own : host?.Row.Branching ?? "");
        if (text.Length > 0)
        {
            SetExpression(item, "showIf", text);
        }

        if (
            own.Length > 0
            && host is not null
            && ProjectLogic.ReferencesIn(host.Row.Branching).Except(ProjectLogic.ReferencesIn(own)).Any()
        )
        {
            item.Note($"that it is hidden whenever {host.Name} is. Add that item's showIf to its own.");
        }
    }

    private void SetFormula(ItemDraft item, ActionTags tags)
    {
        var (text, isDate) = item.Variable.Type switch
        {
            "calc" => (item.Variable.Choices, false),
            "text" when tags.Take("CALCTEXT") is { } expression => (expression, false),
            "text" when tags.Take("CALCDATE") is { } arguments => ($"dateadd({arguments})", true),
            _ => (null, false),
        };
        if (text is null || SetExpression(item, "formula", logic.Rewrite(text)) is not { } formula)
        {
            return;
        }

        // No formula gives a time of day, but one can give its text.
        item.Type = item.Type switch
        {
            "text" when isDate => "date",
            "time" => "text",
            var same => same,
        };
        if (item.Type is not ("integer" or "number"))
        {
            copies.AddRange(formula.References.Select(reference => (reference.Name, item)));
        }
    }
}
