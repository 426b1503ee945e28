using QorTrial.Domain.Logic;
using QorTrial.Testing;

namespace QorTrial.Tests.Browser;

/// <summary>What a page shows while one types is what the server then stores.</summary>
[Collection<SharedBrowser>]
public sealed class LogicScriptTests(BrowserSite site)
{
    private const string Evaluate = """
        ([trees, pairs, now]) => {
          const values = new Map(pairs);
          return JSON.stringify(JSON.parse(trees)
            .map(tree => QorLogic.evaluate(tree, reference => values.get(reference.text) ?? "", now))
            .map(text => `${QorLogic.isTrue(text) ? "True" : "False"} ${text}`));
        }
        """;

    [Fact]
    public Task The_script_agrees_on_every_case() =>
        AssertAgreesAsync(LogicCases.All.Select(known => known.Expression));

    [Fact]
    public Task The_script_agrees_on_random_expressions() =>
        AssertAgreesAsync([
            .. RandomExpressions.Mixed(3).Seeded(4_000),
            .. RandomExpressions.Numeric(3).Seeded(3_000),
            .. RandomExpressions.Dated().Seeded(2_000),
        ]);

    [Fact]
    public Task The_script_agrees_at_the_limits() =>
        AssertAgreesAsync([
            string.Concat(Enumerable.Repeat("0 or 1 and 1 = 1 + 0 * -abs(", Expression.Deepest))
                + "1"
                + new string(')', Expression.Deepest),
            string.Join("+", Enumerable.Repeat("1", 10_000)),
            string.Join("^", Enumerable.Repeat("1", 10_000)),
            new string('-', 19_999) + "1",
        ]);

    private async Task AssertAgreesAsync(IEnumerable<string> texts)
    {
        var expressions = texts.Select(CaseScope.Parse).ToList();
        await using var tab = await site.OpenAsync(site.Empty);
        await tab.GoAsync($"/studies/{site.Empty.Study}");
        var shown = System.Text.Json.JsonSerializer.Deserialize<string[]>(
            await tab.Page.EvaluateAsync<string>(
                Evaluate,
                new object[]
                {
                    $"[{string.Join(',', expressions.Select(expression => expression.ToJson()))}]",
                    LogicCases.Values.Select(value => new[] { value.Key, value.Value }).ToArray(),
                    LogicCases.Now,
                }
            )
        );

        var scope = new CaseScope();
        Assert.Equal(expressions.Count, shown.Length);
        var differences = expressions
            .Select((expression, at) => (expression.Text, Server: expression.Evaluate(scope), Page: shown[at]))
            .Where(result => $"{result.Server.IsTrue} {result.Server}" != result.Page)
            .OrderBy(result => result.Text.Length)
            .ToList();
        Assert.True(differences.Count == 0, $"{differences.Count} differ:\n{string.Join('\n', differences.Take(20))}");
    }
}
