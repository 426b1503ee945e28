using QorTrial.Domain.Forms;
using static QorTrial.Tests.Imports.DraftFolder;

namespace QorTrial.Tests.Imports;

/// <summary>What one variable becomes in a draft with forms.</summary>
public sealed class RedcapItemTests : IDisposable
{
    private readonly DraftFolder draft = new();

    public void Dispose() => draft.Dispose();

    [Theory]
    [InlineData("text", "", "Text", "")]
    [InlineData("text", "integer", "Integer", "")]
    [InlineData("text", "number_2dp_comma_decimal", "Number", "")]
    [InlineData("text", "date_dmy", "Date", "")]
    [InlineData("text", "datetime_seconds_mdy", "DateTime", "")]
    [InlineData("text", "time_hh_mm_ss", "Time", "")]
    [InlineData("text", "number_of_ward", "Text", "its validation")]
    [InlineData("text", "date_my", "Text", "its validation")]
    [InlineData("notes", "", "Note", "")]
    [InlineData("truefalse", "", "Boolean", "")]
    [InlineData("descriptive", "", "Display", "")]
    [InlineData("sql", "autocomplete", "Text", "its list")]
    [InlineData("file", "signature", "Text", "the signature")]
    [InlineData("radio", "", "Text", "its options")]
    [InlineData("audio", "", "Text", "its type")]
    public async Task A_type_follows_the_field_type_and_the_validation(
        string type,
        string validation,
        string becomes,
        string loss
    )
    {
        var item = await draft.ItemOfAsync(Row("x", type, validation: validation));

        Assert.Equal((becomes, loss), (item.Type.ToString(), draft.LossesOf("x").Split(',', '.')[0]));
    }

    [Theory]
    [InlineData("time_mm_ss", "59:07", "1:02:03")]
    [InlineData("phone", "(415) 555-1212 x3", "none")]
    [InlineData("email", "a.b@example.org", "a.b")]
    [InlineData("zipcode", "01234-5678", "1234")]
    [InlineData("postalcode_canada", "k1a 0B1", "K1A")]
    public async Task A_validated_text_takes_what_an_export_has(string validation, string fits, string other)
    {
        var item = await draft.ItemOfAsync(Row("x", validation: validation));

        Assert.Equal((true, false), (item.Shape.Fits(fits), item.Shape.Fits(other)));
    }

    [Theory]
    [InlineData("number", "1,5", "20", "", "expect 1.5 to 20", false)]
    [InlineData("integer", "0", "", "@FORCE-MINMAX", "at least 0", false)]
    [InlineData("number", "20", "1", "", "", true)]
    [InlineData("number", "130 cm", "200", "", "expect at most 200", true)]
    [InlineData("number", "0", "99999999999999999999", "", "", true)]
    [InlineData("date_dmy", "1/1/1900", "today", "", "expect 1900-01-01 to today", false)]
    [InlineData("date_dmy", "3/4/2020", "12/31/2020", "", "expect 2020-03-04 to 2020-12-31", false)]
    [InlineData("date_dmy", "3/4/20", "", "", "expect at least 2020-04-03", true)]
    [InlineData("date_ymd", "43831", "9999-12-31", "", "expect at least 2020-01-01", true)]
    [InlineData("datetime_ymd", "2020-01-01 8:00", "now", "", "expect 2020-01-01T08:00 to today", false)]
    [InlineData("time", "8:00", "5:30:00 PM", "", "expect 08:00 to 17:30", false)]
    [InlineData("", "1", "2", "", "", true)]
    public async Task Limits_are_soft_unless_forced(
        string validation,
        string min,
        string max,
        string tags,
        string limits,
        bool isNoted
    )
    {
        var item = await draft.ItemOfAsync(Row("x", validation: validation, min: min, max: max, tags: tags));

        static string Of(Limits given, string kind) => given == Limits.None ? "" : kind + given.Describe(null);
        Assert.Equal((limits, isNoted), (Of(item.Limits, "") + Of(item.Expect, "expect "), draft.LossesOf("x") != ""));
    }

    [Fact]
    public async Task A_limit_that_is_another_variable_becomes_a_check()
    {
        var protocol = await draft.FormsOfAsync([
            Row("start", validation: "date_ymd", min: "[gone]"),
            Row("stop", validation: "date_ymd", min: "[start]", max: "[gone]"),
        ]);

        var check = Assert.Single(protocol.Instruments["main"].Checks);
        Assert.Equal(("[stop] >= [start]", "stop should not be before start"), (check.Require.Text, check.Text));
        Assert.StartsWith("a limit that is another variable. There is no item", draft.LossesOf("stop"));
    }

    [Fact]
    public async Task A_slider_has_two_ends_and_its_labels()
    {
        var item = await draft.ItemOfAsync(Row("x", "slider", choices: "None | | Worst", max: "10"));

        Assert.Equal(
            (true, "0 to 10", "Lowest: None · Highest: Worst"),
            (item.IsSlider, item.Limits.Describe(null), item.Help)
        );
    }

    [Fact]
    public async Task Codes_stay_as_they_are_with_what_the_tags_say_of_them()
    {
        var item = await draft.ItemOfAsync(
            Row(
                "x",
                "checkbox",
                choices: "01, One, first | -1, <b>Less</b> | A, | a, Again | | , Lost | no, None",
                tags: "@HIDECHOICE='-1' @NONEOFTHEABOVE=no"
            )
        );

        Assert.Equal(
            [new("01", "One, first"), new("-1", "Less", Retired: true), new("A", "A"), new("no", "None", Alone: true)],
            item.Options
        );
        Assert.Matches(
            "'Again', since an earlier one has its code.*\n.*'Lost', whose code is blank",
            draft.LossesOf("x")
        );
    }

    [Theory]
    [InlineData("<div><p>One&nbsp;<b>t</b>wo</p>\n<ul><li>a</li><li>b</li></ul></div>", "One two\n• a\n• b")]
    [InlineData("WBC <5 x10<sup>9</sup>/L & >2", "WBC <5 x10⁹/L & >2")]
    [InlineData(
        "<style>p {color: red}</style><!-- x -->See <a href=\"https://example.org/a\">this</a>",
        "See this (https://example.org/a)"
    )]
    [InlineData(
        "- {a}: \"b\" #c \\ *d\u0007\u2028e &#1; [record_id] [sic]",
        "- {a}: \"b\" #c \\ *d e [record_id] [sic]"
    )]
    [InlineData("<img src='a.png'>", "x")]
    public async Task A_label_is_reduced_to_text(string label, string text) =>
        Assert.Equal(text, (await draft.ItemOfAsync(Row("x", label: label))).Label);

    [Fact]
    public async Task An_embedded_variable_leaves_a_gap_and_is_hidden_with_the_text_that_held_it()
    {
        var protocol = await draft.FormsOfAsync([
            Row("asked", "yesno", section: "<h4>Body</h4>", note: "Ask first", required: "y"),
            Row("frame", "descriptive", "Height: {feet} ft {inches} in {unsure:icons}", branching: "[asked] = 1"),
            Row("feet"),
            Row("inches", label: "Inches", branching: "[feet] <> ''"),
            Row("unsure", "yesno", "Unsure"),
        ]);

        var items = protocol.Instruments["main"].Items;
        Assert.Equal(("Body", "Ask first", true), (items[1].Section, items[1].Help, items[1].IsRequired));
        Assert.Equal(
            [
                "Height: ____ ft ____ in | [asked] = 1",
                "Height: | [asked] = 1",
                "Inches | [feet] <> ''",
                "Unsure | [asked] = 1",
            ],
            items.Skip(2).Select(item => $"{item.Label} | {item.ShowIf}")
        );
        Assert.Contains("hidden whenever frame is", draft.LossesOf("inches"));
    }

    [Theory]
    [InlineData("Ask a@HIDDEN.org. @READONLY", false, true, "")]
    [InlineData("@HIDDEN@READONLY", true, true, "")]
    [InlineData("@HIDDEN-PDF @HIDDEN-SURVEY", false, false, "the action tags @HIDDEN-PDF, @HIDDEN-SURVEY.")]
    [InlineData("@IF([record_id] = ')', @HIDDEN, '') @READONLY", false, true, "the action tag @IF.")]
    [InlineData("@DEFAULT=\"see @HIDDEN\"", false, false, "the action tag @DEFAULT.")]
    public async Task A_tag_is_carried_or_named_as_a_loss(string tags, bool isHidden, bool isReadOnly, string loss)
    {
        var item = await draft.ItemOfAsync(Row("x", tags: tags));

        Assert.Equal((isHidden, isReadOnly, loss), (item.IsHidden, item.IsReadOnly, draft.LossesOf("x")));
    }

    [Fact]
    public async Task Formulas_stay_as_written_and_a_text_made_from_an_identifier_is_one()
    {
        var protocol = await draft.FormsOfAsync([
            Row("letter", tags: "@CALCTEXT(left([short], 1)) @HIDDEN"),
            Row("short", tags: "@CALCTEXT(concat([surname], ' :)'))"),
            Row("surname", identifier: "y"),
            Row("size", "calc", choices: "length([SURNAME])\n# not [SURNAME]"),
            Row("seen", validation: "date_ymd"),
            Row("due", validation: "date_ymd", tags: "@CALCDATE([seen], 7, 'd')"),
            Row("email"),
        ]);

        Assert.Equal(
            [
                "left([short], 1) True",
                "concat([surname], ' :)') True",
                " True",
                "length([surname])\n# not [SURNAME] False",
                " False",
                "dateadd([seen], 7, 'd') False",
                " False",
            ],
            protocol.Instruments["main"].Items.Skip(1).Select(item => $"{item.Formula} {item.IsIdentifying}")
        );
        Assert.Contains("By their names, these could be: email.", draft.Printed);
    }

    [Fact]
    public async Task Logic_that_tests_for_an_event_which_the_draft_lacks_is_kept_and_named()
    {
        var item = await draft.ItemOfAsync(Row("x", branching: "[event-name] = 'week_arm_1'"));

        Assert.Equal("[event-name] = 'week_arm_1'", item.ShowIf.Text);
        Assert.StartsWith("the event week_arm_1, which its logic tests for.", draft.LossesOf("x"));
    }

    [Theory]
    [InlineData("$('#a').val(1)", "It is a script")]
    [InlineData("([box(1)] + 1", "never closed")]
    [InlineData("[nobody] + 1", "There is no item")]
    [InlineData("[user-name]", "There is no item")]
    [InlineData("[box(3)]", "an option that 'box' does not have")]
    [InlineData("[x] + 1", "circle")]
    [InlineData("", "empty")]
    public async Task Logic_that_cannot_be_carried_is_a_loss_and_its_item_stays(string formula, string cause)
    {
        var protocol = await draft.FormsOfAsync([
            Row("box", "checkbox", choices: "1, One"),
            Row("x", "calc", choices: formula, branching: "[box(1)] = '1'"),
        ]);

        var item = protocol.Instruments["main"].FindItem("x");
        Assert.Equal((null, "[box(1)] = '1'"), (item.Formula, item.ShowIf.Text));
        Assert.Matches($"^its calculation, so its value is typed in.*{cause}", draft.LossesOf("x"));
        Assert.Contains("2 of 3 variables (66.6%) are whole", draft.Printed);
    }
}
