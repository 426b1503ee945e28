using QorTrial.Domain.Definitions;
using QorTrial.Domain.Instruments;
using QorTrial.Domain.Logic;
using QorTrial.Domain.Protocols;

namespace QorTrial.Domain.Forms.Reading;

/// <summary>Checks the names in a protocol's expressions, and that no formula depends on itself.</summary>
internal sealed class LogicCheck(Protocol protocol, ExpressionReader expressions)
{
    private const int StepsNamed = 8;

    /// <summary>Each formula at each of its visits, with the formulas that it reads.</summary>
    private readonly OrderedDictionary<Source.Value, (Entry Entry, List<Source.Value> Reads)> _formulas = [];

    public void Run()
    {
        foreach (var placed in expressions.All.TakeWhile(placed => !placed.Entry.Faults.IsFull))
        {
            CheckNames(placed);
        }
        CheckCircles();
    }

    private void CheckNames(ExpressionReader.Placed placed)
    {
        var (entry, expression, form, formulaOf) = placed;
        var visits = protocol.Names.VisitsOf(form);
        var calculated = formulaOf is null ? null : protocol.Names.Definition(form).FindItem(formulaOf);
        foreach (var reference in expression.References)
        {
            // Most names are of the form's own entered items. They mean the same at every visit, and close no circle.
            var isPlain =
                reference.Visit is null
                && protocol.Names.Definition(form).FindItem(reference.Name) is { IsCalculated: false };

            // A form that several visits share may name what the first of them cannot know yet. It is blank there.
            var sources = visits
                .Take(isPlain ? 1 : visits.Count)
                .Select(visit => protocol.Names.Resolve(visit, form, reference))
                .ToList();
            var unknown = sources.OfType<Source.Unknown>().ToList();
            var fault = unknown.Find(source => source.IsAmbiguous)?.Fault
                ?? (
                    unknown.Count == sources.Count
                        ? unknown[0].Fault + (entry.Faults.AreFew ? Suggest(form, reference) : "")
                        : null
                )
                ?? sources
                    .OfType<Source.Value>()
                    .Select(source => FaultOf(reference, source, calculated))
                    .FirstOrDefault(found => found is not null);
            if (fault is not null)
            {
                entry.Fault(fault);
                continue;
            }

            // An earlier row is calculated before a later one, so a running total is no circle.
            foreach (
                var (visit, source) in calculated is { IsCalculated: true } && reference.Instance != Instances.Previous
                    ? visits.Zip(sources)
                    : []
            )
            {
                if (source is Source.Value read && ItemOf(read) is { IsCalculated: true })
                {
                    var formula = new Source.Value(visit, form, formulaOf!);
                    _formulas.TryAdd(formula, (entry, []));
                    _formulas[formula].Reads.Add(read with { IsLatestFilled = false });
                }
            }
        }
    }

    private Item? ItemOf(Source.Value source) => protocol.Names.Definition(source.Form).FindItem(source.Name);

    private string Suggest(string form, Reference reference) =>
        protocol.Names.IsKnown(reference.Name)
            ? ""
            : Spelling.Suggest(
                reference.Name,
                protocol.Names.Definition(form).Items.Concat(protocol.FieldForm.Items).Select(item => item.Id)
            );

    private string? FaultOf(Reference reference, Source.Value source, Item? calculated)
    {
        var item = ItemOf(source);
        return reference.Instance is { } instance && !Instances.IsKnown(instance)
                ? $"{reference} names no row. Give a number, or one of {string.Join(", ", Instances.Words)}."
            : reference.Code is { } code
            && item?.Options.Any(option => option.Code.Equals(code, StringComparison.OrdinalIgnoreCase)) != true
                ? $"{reference} names an option that '{source.Name}' does not have."
            : item is { IsIdentifying: true }
            && calculated is not null
            && expressions.MayCopyIdentifiers.Contains(calculated)
                ? $"This formula reads '{item.Id}', which is identifying, and could copy it into the history. "
                    + "Give its item 'identifying: true', or 'identifying: false' if the result identifies nobody."
            : null;
    }

    /// <summary>
    /// A depth-first search with a stack of its own, since a chain of formulas can be thousands long.
    /// </summary>
    private void CheckCircles()
    {
        HashSet<Source.Value> seen = [],
            onPath = [];
        HashSet<Entry> reported = [];
        List<(Source.Value Formula, int Next)> path = [];
        void Enter(Source.Value formula)
        {
            if (_formulas.ContainsKey(formula) && seen.Add(formula))
            {
                onPath.Add(formula);
                path.Add((formula, 0));
            }
        }

        foreach (var start in _formulas.Keys)
        {
            Enter(start);
            while (path is [.., var (formula, next)])
            {
                var (entry, reads) = _formulas[formula];
                if (next == reads.Count)
                {
                    onPath.Remove(formula);
                    path.RemoveAt(path.Count - 1);
                    continue;
                }
                path[^1] = (formula, next + 1);
                if (onPath.Contains(reads[next]) && !entry.Faults.IsFull && reported.Add(entry))
                {
                    var circle = path.Select(step => step.Formula).SkipWhile(step => step != reads[next]).ToList();
                    entry.Fault(
                        $"The formulas form a circle: {formula.Name} needs "
                            + string.Join(", which needs ", circle.Take(StepsNamed).Select(step => step.Name))
                            + (circle.Count > StepsNamed ? $", and so on back to {formula.Name}." : ".")
                    );
                }
                Enter(reads[next]);
            }
        }
    }
}
