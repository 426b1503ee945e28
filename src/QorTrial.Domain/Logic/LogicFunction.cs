using QorTrial.Domain.Definitions;

namespace QorTrial.Domain.Logic;

/// <summary>
/// A function of the language, which takes from <paramref name="Fewest"/> to <paramref name="Most"/> arguments.
/// </summary>
internal sealed record LogicFunction(
    string Name,
    int Fewest,
    int Most,
    Func<LogicValue[], ILogicScope, LogicValue> Apply
)
{
    public const int Any = int.MaxValue;

    public static readonly IReadOnlyDictionary<string, LogicFunction> All = new LogicFunction[]
    {
        new("if", 3, 3, (values, _) => values[0].IsTrue ? values[1] : values[2]),
        new("isblankormissingcode", 1, 1, (values, _) => LogicValue.Of(values[0].IsBlank)),
    }
        .Concat(NumberFunctions.All())
        .Concat(DateFunctions.All())
        .Concat(TextFunctions.All())
        .ToDictionary(function => function.Name, StringComparer.OrdinalIgnoreCase);

    /// <summary>The position of the argument that is a unit of time, if there is one.</summary>
    public int? UnitAt { get; init; }

    /// <summary>A sentence to append, with its leading space; empty if no function has a name like it.</summary>
    public static string Suggest(string name) => Spelling.Suggest(name, All.Keys);

    /// <summary>What is wrong with a call, as far as that shows without the values of any items.</summary>
    public string? Refuse(IReadOnlyList<Node> arguments)
    {
        if (arguments.Count < Fewest || arguments.Count > Most)
        {
            var wanted =
                Most == Any ? $"at least {Fewest}"
                : Most == Fewest ? $"{Fewest}"
                : $"{Fewest} {(Most == Fewest + 1 ? "or" : "to")} {Most}";
            var plural = (Most == Any ? Fewest : Most) == 1 ? "" : "s";
            return $"takes {wanted} argument{plural}, but has {arguments.Count}";
        }

        return
            UnitAt is { } at
            && arguments[at] is LiteralNode { Value: var unit }
            && DateFunctions.SecondsIn(unit) is null
            ? $"has the unit {Quote.Of(unit.Text)}; the units are 'y', 'M' (months), 'd', 'h', 'm' (minutes) and 's'"
            : null;
    }
}
