using QorTrial.Domain.Logic;
using QorTrial.Testing;

namespace QorTrial.Domain.Tests.Logic;

public class SyntaxTests
{
    [Theory]
    [InlineData("[Item-1]", null, "Item-1", null, null)]
    [InlineData("[box(-1)]", null, "box", "-1", null)]
    [InlineData("[box(Not (yet) known):checked]", null, "box", "Not (yet) known", null)]
    [InlineData("[ x:value ]", null, "x", null, null)]
    [InlineData("[current-instance]", null, "current-instance", null, null)]
    [InlineData("[x][2]", null, "x", null, "2")]
    [InlineData("[previous-event-name][x]", "previous-event-name", "x", null, null)]
    [InlineData("[week1][box(1.5)][previous-instance]", "week1", "box", "1.5", "previous-instance")]
    public void A_reference_has_its_parts(string text, string? visit, string name, string? code, string? instance)
    {
        var expected = new Reference(visit, name, code, instance);
        Assert.Equal(expected, Expression.ParseReference(text));
        Assert.Equal([expected], CaseScope.Parse(text).References);
    }

    [Theory]
    [InlineData("")]
    [InlineData("[]")]
    [InlineData("[see below]")]
    [InlineData("[x] + 1")]
    [InlineData("[x][")]
    [InlineData("[a][b][c]")]
    [InlineData("[a(1)][b]")]
    public void Other_text_is_no_reference(string text) => Assert.Null(Expression.ParseReference(text));

    [Fact]
    public void References_are_listed_once_in_order_and_not_from_texts_or_comments() =>
        Assert.Equal(
            "[b] [a] [b(1)]",
            string.Join(' ', CaseScope.Parse("sum([b], [a], '[c]') + [b] * [b(1)] # [d]").References)
        );

    [Fact]
    public void Lines_comments_and_pasted_spaces_are_skipped() =>
        Assert.Equal("6", CaseScope.ValueOf("\ufeff# one's first\r\n1\u00a0+\u200b2 // more (\n\t+ abs (3) #"));

    [Theory]
    [InlineData(" ", "The expression is empty.")]
    [InlineData("# nothing", "Expected a value at the end of the expression.")]
    [InlineData("[a] = 1 and", "Expected a value at the end of the expression.")]
    [InlineData("[a] => 1", "Expected a value at character 6, but found '>'.")]
    [InlineData("[a] = 1,5", "Expected an operator at character 8, but found ',5'.")]
    [InlineData("1 order", "Expected an operator at character 3, but found 'order'.")]
    [InlineData("(1))", "Expected an operator at character 4, but found ')'.")]
    [InlineData("sum(1 2)", "Expected an operator or ')' at character 7, but found '2)'.")]
    [InlineData("sum(1,)", "Expected a value at character 7, but found ')'.")]
    [InlineData("1 +\n  $('x')", "Expected a value at character 3 of the expression's line 2, but found '$('x')'.")]
    [InlineData("2 * ((1) + 2", "The parenthesis at character 5 is never closed.")]
    [InlineData("[a] = 'yes", "The quotation mark at character 7 is never closed.")]
    [InlineData("[a + [b]", "The square bracket at character 1 is never closed.")]
    [InlineData("1 + [a b]", "'[a b]' at character 5 is not a name like [item],")]
    [InlineData("1.2.3", "'1.2.3' at character 1 is not a number")]
    [InlineData("[a] = yes", "The word 'yes' at character 7 is not a value. Write an item's name in square brackets")]
    [InlineData("datedif(1)", "The function 'datedif' at character 1 is unknown. Did you mean 'datediff'?")]
    [InlineData("not(1)", "The function 'not' at character 1 is unknown. Write !(…) for not.")]
    [InlineData("if(1, 2)", "The function 'if' at character 1 takes 3 arguments, but has 2.")]
    [InlineData("round(1, 2, 3)", "The function 'round' at character 1 takes 1 or 2 arguments, but has 3.")]
    [InlineData("sum()", "The function 'sum' at character 1 takes at least 1 argument, but has 0.")]
    [InlineData("datediff([a], [b], 'w')", "The function 'datediff' at character 1 has the unit 'w'; the units are")]
    public void A_fault_says_what_and_where(string text, string expected)
    {
        Assert.Null(Expression.Parse(text, out var fault));
        Assert.StartsWith(expected, fault);
    }

    [Fact]
    public void The_tree_for_the_page_cannot_end_a_script_element() =>
        Assert.DoesNotContain("<", CaseScope.Parse("[x(</script>)] < '</script>'").ToJson());
}
