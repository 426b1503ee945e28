using QorTrial.Domain;
using QorTrial.Domain.Forms;
using QorTrial.Domain.Instruments;
using QorTrial.Domain.Protocols;
using QorTrial.Web.Pages.Items;

namespace QorTrial.Web.Pages.Answering;

/// <summary>Reads the answers that a page posts, and says in the participant's language what an item takes.</summary>
internal static class PostedAnswers
{
    /// <summary>The answers that were posted and can be true. The others are noted as faults.</summary>
    public static Dictionary<string, FieldValue?> Read(FormInput input, Step step, Question? cleared)
    {
        var changes = new Dictionary<string, FieldValue?>();
        foreach (var question in step.Questions.Where(question => question.Number > 0))
        {
            var item = question.Item;
            if (question == cleared)
            {
                changes[item.Id] = null;
            }
            else if (input.Posted.ContainsKey(question.Field) || input.Flag(question.ShownField))
            {
                var value = TypedValues.Read(item, input.All(question.Field), DateOrder.Ymd, out var unread);

                // A questionnaire's codes are numbers.
                if (!step.IsForm && value?.Text is { } code && FormInput.ParseNumber(code) is { } number)
                {
                    value = FieldValue.Of(number);
                }

                if (unread is null && (value is null || step.Form.Answers.Accepts(item, value)))
                {
                    changes[item.Id] = value;
                }
                else
                {
                    input.Fail(question.Field, FaultFor(step, item), false);
                }
            }
        }

        return changes;
    }

    /// <summary>What to know before answering. Null if the question and its control say it all.</summary>
    public static string? HintFor(this Step step, Item item) =>
        item switch
        {
            { Type: FieldType.Choices } => step.SayOfForms.ChooseAny,
            { IsPartial: true } => step.SayOfForms.PartialDate,
            { IsNumber: true } when item.Limits != Limits.None => FaultFor(step, item),
            _ => null,
        };

    private static string FaultFor(Step step, Item item)
    {
        var say = step.SayOfForms;
        string? Shown(FieldValue? limit) =>
            limit is null ? null
            : limit.Text == Limits.Today ? step.Form.Answers.Today.Iso()
            : step.List.Show(item, limit);

        string Within(string what) =>
            (Shown(item.Limits.Min), Shown(item.Limits.Max)) switch
            {
                (null, null) => what,
                (null, var most) => $"{what} {(item.IsNumber ? say.AtMost : say.NotAfter)(most)}",
                (var least, null) => $"{what} {(item.IsNumber ? say.AtLeast : say.NotBefore)(least)}",
                var (least, most) => $"{what} {say.Between(least, most)}",
            };

        return item.Type switch
        {
            FieldType.Number when item.Limits is { Min: { } least, Max: { } most } => step.Say.Number(
                $"{least}",
                $"{most}"
            ),
            FieldType.Number => Within(say.Number),
            FieldType.Integer => Within(say.WholeNumber),
            FieldType.Date => Within(item.IsPartial ? say.PartialDate : say.Date),
            FieldType.Time => Within(say.Time),
            FieldType.DateTime => Within(say.DateAndTime),
            FieldType.Choices => say.Exclusive(
                item.Options.FirstOrDefault(option => option is { Alone: true, Retired: false })?.Label ?? say.None
            ),
            FieldType.Choice or FieldType.Boolean => step.Say.Choose,
            _ => item.Shape switch
            {
                null => say.Text(item.LongestText),
                { Format: TextFormat.Email } => say.Email,
                { Format: TextFormat.Phone } => say.Phone,
                _ => say.Pattern,
            },
        };
    }
}
