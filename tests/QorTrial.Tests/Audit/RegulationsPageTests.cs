using System.Text.RegularExpressions;
using QorTrial.Testing;

namespace QorTrial.Tests.Audit;

public sealed partial class RegulationsPageTests
{
    private static readonly string Page = Repository.Read("docs/regulations.md");

    [Fact]
    public void Every_test_that_the_page_names_exists()
    {
        var tests = typeof(RegulationsPageTests)
            .Assembly.GetTypes()
            .SelectMany(type =>
                type.GetMethods()
                    .Where(method => method.IsDefined(typeof(FactAttribute), inherit: true))
                    .Select(method => $"{type.Name}.{method.Name}")
            );
        var named = TestName().Matches(Page).Select(found => found.Groups[1].Value).ToList();

        Assert.NotEmpty(named);
        Assert.Empty(named.Except(tests));
    }

    [Fact]
    public void The_page_claims_support_and_no_more() => Assert.DoesNotMatch("(?i)complian|complies", Page);

    [GeneratedRegex(@"`(\w+Tests[^`]*)`")]
    private static partial Regex TestName();
}
