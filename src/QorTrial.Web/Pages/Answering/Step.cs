using QorTrial.Application.Links;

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
    public Phrases Say => Phrases.In(Sitting.Language);

    /// <summary>
    /// That of the questions. The demo's labels are English, and a form's are taken to be the link's.
    /// </summary>
    public string Language => Form.Form.Used?.Language ?? (IsForm ? Sitting.Language : "en");

    /// <summary>With those that the answers so far pass over.</summary>
    public int PageCount => List.LastPage;

    public bool IsReview => Page > PageCount;

    public IEnumerable<Question> Questions => List.All.Where(question => question.Page == Page);

    public IReadOnlyList<Question> Blanks => [.. Asked.Where(question => question.Value is null)];

    internal FormPhrases SayOfForms => FormPhrases.In(Sitting.Language);

    internal bool IsForm => Form.Form.Instrument.IsForm;

    internal QuestionList List { get; } = new(Form, FormPhrases.In(Sitting.Language));

    /// <summary>The pages on which something applies.</summary>
    internal List<int> Pages => [.. List.All.Select(question => question.Page).Distinct()];

    /// <summary>Among those pages, from 1.</summary>
    internal int Position => Pages.Count(page => page < Page) + 1;

    private IEnumerable<Question> Asked => List.All.Where(question => question.Number > 0);

    /// <param name="page">
    /// Null goes on after the last question that has an answer. A page on which nothing applies leads to the next.
    /// </param>
    public static Step Of(Sitting sitting, OpenForm form, int? page, bool fromBlanks)
    {
        var first = new Step(sitting, form, 1, fromBlanks);
        var all = first.List.All;
        var answered = all.FindLastIndex(question => question is { Number: > 0, Value: not null });
        return first with { Page = first.PageFrom(page ?? all.ElementAtOrDefault(answered + 1)?.Page ?? int.MaxValue) };
    }

    /// <summary>Only a query, so that no page holds the token.</summary>
    public static string Address(OpenForm form, int? page = null) =>
        $"?form={Uri.EscapeDataString(form.Id)}{(page is null ? "" : $"&page={page}")}";

    public string Here() => Address(Form, Page) + (FromBlanks ? "&blanks=1" : "");

    public string AddressOf(Question question) =>
        $"{(this with { Page = question.Page, FromBlanks = FromBlanks || IsReview }).Here()}#{question.Anchor}";

    /// <summary>The next page is worked out when it is opened, since the answers just given decide it.</summary>
    public string Move(bool back) =>
        Address(
            Form,
            back ? Pages.LastOrDefault(page => page < Page, 1)
                : FromBlanks ? PageCount + 1
                : Page + 1
        );

    /// <summary>The next form that is left, or else the first. Null if this is the only one.</summary>
    public OpenForm? Other() =>
        Sitting.Forms.Where(other => other.Id != Form.Id).OrderBy(other => other.Number < Form.Number).FirstOrDefault();

    private int PageFrom(int least) => Pages.FirstOrDefault(page => page >= least, PageCount + 1);
}
