using QorTrial.Application.Links;
using QorTrial.Domain.Forms;
using QorTrial.Domain.Instruments;
using QorTrial.Domain.Protocols;
using QorTrial.Web.Pages.Items;

namespace QorTrial.Web.Pages.Answering;

/// <summary>Lays a form out on pages, and puts its values into the participant's language.</summary>
internal sealed class QuestionList
{
    /// <summary>Without scripts answers are saved with each page, so few can be lost.</summary>
    private const int PageSize = 5;

    private readonly OpenForm form;
    private readonly FormPhrases say;

    /// <summary>
    /// An item begins a new page if it depends on a question of the present one. The server has therefore always seen
    /// the answers that decide a page, and branching needs no script. An item's page does not depend on any answer, so
    /// addresses stay true; a page on which nothing applies is passed over.
    /// </summary>
    public QuestionList(OpenForm form, FormPhrases say)
    {
        (this.form, this.say) = (form, say);
        var (answers, onPage, number) = (form.Answers, new HashSet<string>(), 0);
        string? section = null;
        foreach (var (item, wording) in form.Form.Instrument.Items.Zip(form.Form.Items))
        {
            // A heading whose own item is passed over stands above the next one that is shown.
            section = item.Section ?? section;
            if (!answers.IsShown(item))
            {
                continue;
            }
            if (
                onPage.Count > 0
                && (onPage.Count == PageSize || item.Section is not null || answers.InputsOf(item).Overlaps(onPage))
            )
            {
                LastPage++;
                onPage.Clear();
            }
            if (item.IsEntered)
            {
                onPage.Add(item.Id);
            }

            var value = answers.ValueOf(item);
            if (answers.Applies(item) && (item.Formula is null || value is not null))
            {
                var asked = form.Form.Instrument.IsForm ? wording with { Question = Fill(item.Label)! } : wording;
                All.Add(
                    new(item.IsEntered ? ++number : 0, asked, value?.Number)
                    {
                        Item = item,
                        Value = value,
                        Page = LastPage,
                        Section = Fill(section),
                        Help = Fill(item.Help),
                    }
                );
                section = null;
            }
        }
    }

    /// <summary>What applies, in the order of the form.</summary>
    public List<Question> All { get; } = [];

    public int LastPage { get; } = 1;

    /// <summary>What is unlikely among the answers, each with the first question that it rests on.</summary>
    public IEnumerable<(string Text, Question About)> Warnings()
    {
        var definition = form.Form.Instrument;
        foreach (var doubt in form.Answers.Warnings)
        {
            var inputs = form.Answers.InputsOf(doubt.RestsOn);
            if (All.Find(question => question.Number > 0 && inputs.Contains(question.Item.Id)) is not { } about)
            {
                continue;
            }
            if (doubt.Item is null)
            {
                yield return (Fill(definition.Checks.First(check => check.Id == doubt.Check).Text)!, about);
            }
            else if (All.Find(question => question.Item.Id == doubt.Item) is { Value: { } value } unlikely)
            {
                yield return ($"{unlikely.Wording.Question} – {say.Unusual(Show(unlikely.Item, value))}", about);
            }
        }
    }

    /// <param name="code">As <see cref="ItemInput"/> posts it.</param>
    public string OptionText(Item item, string code, string label) =>
        item.Type == FieldType.Boolean ? YesOrNo(item, code == "true")
        : code == TypedValues.None ? say.None
        : Fill(label)!;

    public string Show(Item item, FieldValue value) =>
        value switch
        {
            { Flag: { } flag } => YesOrNo(item, flag),
            { Codes: [] } => say.None,
            { Number: not null } => $"{value} {item.Unit}".TrimEnd(),
            { Text: { } text } when item.Type == FieldType.DateTime => text.Replace('T', ' '),
            _ => item.Show(value),
        };

    private string YesOrNo(Item item, bool flag) =>
        (item.Type == FieldType.Boolean ? form.Form.Words?.AnswerOf(item, flag) : null) ?? (flag ? say.Yes : say.No);

    /// <summary>A quoted number comes without its unit, which the text around it gives.</summary>
    private string? Fill(string? text) =>
        text is null
            ? null
            : form.Answers.Fill(text, (id, value) =>
                value.Number is null ? Show(form.Form.Instrument.FindItem(id)!, value) : $"{value}"
            );
}
