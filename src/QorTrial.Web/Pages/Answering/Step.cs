using QorTrial.Application.Links;
using QorTrial.Application.Wording;

namespace QorTrial.Web.Pages.Answering;

/// <summary>
/// Where a participant is in a form: on a page of questions, or on the one after the last, which sends it.
/// </summary>
/// <param name="Page">From 1.</param>
/// <param name="FromBlanks">
/// The participant came from the list of blanks, and goes back to it instead of through every later page.
/// </param>
public sealed record Step(Sitting Sitting, OpenForm Form, int Page, bool FromBlanks)
{
    /// <summary>Without scripts answers are saved with each page, so few can be lost.</summary>
    private const int PageSize = 5;

    public Phrases Say => Phrases.In(Sitting.Language);

    /// <summary>That of the questions. The demo's labels are English.</summary>
    public string Language => Form.Form.Wording?.Language ?? "en";

    public int PageCount => PageOf(All.Count);

    public bool IsReview => Page > PageCount;

    public IEnumerable<Question> Questions => All.Where(question => PageOf(question.Number) == Page);

    public IReadOnlyList<Question> Blanks => [.. All.Where(question => question.Answer is null)];

    private List<Question> All { get; } =
    [
        .. Form.Form.Items.Select(
            (item, index) =>
                new Question(index + 1, item, Form.Draft.Answers.TryGetValue(item.Item, out var answer) ? answer : null)
        ),
    ];

    /// <param name="page">Null goes on with the question after the last that has an answer.</param>
    public static Step Of(Sitting sitting, OpenForm form, int? page, bool fromBlanks)
    {
        var first = new Step(sitting, form, 1, fromBlanks);
        var answered = first.All.FindLast(question => question.Answer is not null)?.Number ?? 0;
        return first with
        {
            Page = Math.Clamp(
                page ?? (answered == first.All.Count ? int.MaxValue : PageOf(answered + 1)),
                1,
                first.PageCount + 1
            ),
        };
    }

    /// <summary>Only a query, so that no page holds the token.</summary>
    public static string Address(OpenForm form, int? page = null) =>
        $"?form={Uri.EscapeDataString(form.Id)}{(page is null ? "" : $"&page={page}")}";

    public string Here() => Address(Form, Page) + (FromBlanks ? "&blanks=1" : "");

    public string AddressOf(Question question) =>
        $"{(this with { Page = PageOf(question.Number), FromBlanks = FromBlanks || IsReview }).Here()}#{question.Anchor}";

    public string Move(bool back) =>
        Address(
            Form,
            back ? Page - 1
                : FromBlanks ? PageCount + 1
                : Page + 1
        );

    /// <summary>The next form that is left, or else the first. Null if this is the only one.</summary>
    public OpenForm? Other() =>
        Sitting.Forms.Where(other => other.Id != Form.Id).OrderBy(other => other.Number < Form.Number).FirstOrDefault();

    private static int PageOf(int number) => (number + PageSize - 1) / PageSize;
}

public sealed record Question(int Number, ItemWording Wording, decimal? Answer)
{
    public string Field => $"answers.{Wording.Item}";

    public string Anchor => $"question-{Number}";
}
