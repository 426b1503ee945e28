using QorTrial.Domain.Logic;
using QorTrial.Testing;

namespace QorTrial.Domain.Tests.Logic;

public class LimitTests
{
    [Fact]
    public void An_expression_may_have_20_000_characters()
    {
        Assert.Equal("1", CaseScope.ValueOf("1".PadRight(20_000)));
        Assert.Equal("The expression has 20,001 characters; the limit is 20,000.", FaultOf("1".PadRight(20_001)));
    }

    [Theory]
    [InlineData("(")]
    [InlineData("abs(")]
    [InlineData("!(")]
    [InlineData("1 ^ (")]
    [InlineData("0 or 1 and 1 = 1 + 0 * -sum(0, ")]
    public Task An_expression_may_be_nested_200_deep_on_a_stack_of_one_megabyte(string opening)
    {
        string Nested(int depth) => Repeat(opening, depth) + "1" + Repeat(")", depth);
        var check = new Task(() =>
        {
            Assert.Equal("1", CaseScope.ValueOf(Nested(200)));
            Assert.NotEmpty(CaseScope.Parse(Nested(200)).ToJson());
            Assert.StartsWith("The expression is nested more than 200 deep", FaultOf(Nested(201)));
        });

        // The smallest stack that a thread has by default, on Windows.
        var thread = new Thread(check.RunSynchronously, 1 << 20);
        thread.Start();
        thread.Join();
        return check;
    }

    [Theory]
    [InlineData("1+", 9_999, "10000")]
    [InlineData("(1)+", 4_999, "5000")]
    [InlineData("0or ", 4_999, "1")]
    [InlineData("1^", 9_999, "1")]
    [InlineData("-", 19_999, "-1")]
    [InlineData("!", 19_999, "0")]
    [InlineData("#\n", 9_999, "1")]
    public void A_long_run_is_not_nested(string part, int times, string expected) =>
        Assert.Equal(expected, CaseScope.ValueOf(Repeat(part, times) + "1"));

    [Fact]
    public void Any_one_sign_20_000_times_is_a_fault() =>
        Assert.All("()[]!-^,.9a=&#".ToCharArray(), sign => Assert.NotNull(FaultOf(new string(sign, 20_000))));

    private static string Repeat(string part, int times) => string.Concat(Enumerable.Repeat(part, times));

    private static string FaultOf(string text) => Expression.Parse(text, out var fault) is null ? fault : null;
}
