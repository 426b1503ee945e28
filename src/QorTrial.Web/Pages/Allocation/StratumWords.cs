using QorTrial.Domain.Protocols;
using QorTrial.Web.Pages.Kit;

namespace QorTrial.Web.Pages.Allocation;

internal static class StratumWords
{
    /// <summary>Such as "Site: Seoul · Sex: Female". The levels need not be of every factor.</summary>
    public static string Of(Protocol protocol, IReadOnlyDictionary<string, string> levels) =>
        string.Join(
            " · ",
            protocol
                .Randomisation!.Strata.Where(factor => levels.ContainsKey(factor.Name))
                .Select(factor => $"{factor.LabelIn(protocol)}: {Words.Level(protocol, factor, levels[factor.Name])}")
                .DefaultIfEmpty("Everyone")
        );
}
