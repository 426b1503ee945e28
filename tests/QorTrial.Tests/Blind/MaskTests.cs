namespace QorTrial.Tests.Blind;

public sealed class MaskTests
{
    private static readonly string Rest = new('x', 60);

    [Fact]
    public void A_cookie_that_holds_a_tokens_prefix_by_chance_is_masked_like_any_other() =>
        Assert.Equal(Masks.Apply($"a=CfDJ8abcdef{Rest};"), Masks.Apply($"a=CfDJ8abcqt_{Rest};"));

    [Fact]
    public void Two_equal_hashes_do_not_look_like_two_different_ones()
    {
        var (one, other) = (new string('a', 64), new string('b', 64));

        Assert.Equal(Masks.Apply($"{one} {other}"), Masks.Apply($"{other} {one}"));
        Assert.NotEqual(Masks.Apply($"{one} {one}"), Masks.Apply($"{one} {other}"));
    }
}
