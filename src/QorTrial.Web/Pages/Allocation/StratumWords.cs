using QorTrial.Domain.Protocols;

namespace QorTrial.Web.Pages.Allocation;

internal static class StratumWords
{
    /// <summary>Such as "Site: Seoul · Sex: Female". The levels need not be of every factor.</summary>
    public static string Of(Protocol protocol, IReadOnlyDictionary<string, string> levels) =>
        string.Join(
            " · ",
            protocol
                .Randomisation!.Strata.Where(factor => levels.ContainsKey(factor.Name))
                .Select(factor => $"{factor.LabelIn(protocol)}: {factor.LabelIn(protocol, levels[factor.Name])}")
                .DefaultIfEmpty("Everyone")
        );
}
