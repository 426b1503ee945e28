using QorTrial.Domain.Instruments;

namespace QorTrial.Domain.Tests.Instruments;

public class NamedValuesTests
{
    [Fact]
    public void Lists_of_names_that_hash_alike_keep_their_own_values_and_order()
    {
        string[][] lists =
        [
            ["q11", "q21"],
            ["q21", "q11"],
            ["q11", "q31"],
            ["a", "b"],
            ["b", "a"],
            ["q11", "q21"],
        ];

        var forms = Array.ConvertAll(lists, names => NamedValues.Of<int>(names, [1, 2]));

        foreach (var (names, form) in lists.Zip(forms))
        {
            Assert.Equal([new(names[0], 1), new KeyValuePair<string, int>(names[1], 2)], form.ToArray());
            Assert.Equal((1, 2, 0), (form[names[0]], form.GetValueOrDefault(names[1]), form.GetValueOrDefault("q41")));
            Assert.Equal(names.Contains("q21"), form.ContainsKey("q21"));
        }
    }

    [Fact]
    public void A_name_cannot_come_twice() =>
        Assert.Throws<ArgumentException>(() => NamedValues.Of<int>(["q1", "q1"], [1, 2]));
}
