using NodaTime;
using QorTrial.Application.Participants;
using QorTrial.Domain;
using QorTrial.Web.Pages.Kit;

namespace QorTrial.Web.Pages.Participants;

/// <summary>The query parameters by which a figure narrows the list of participants.</summary>
internal static class CohortQuery
{
    public static readonly string[] Names = ["only", "criterion", "reason", "from", "until"];

    public static Outcome<Cohort> Read(PageCall call)
    {
        LocalDate? DateOf(string name) => Dates.Parse(call.Query(name) ?? "");
        Refusal? RefuseDate(string name) =>
            call.Query(name) is { } text && DateOf(name) is null
                ? Refusal.Invalid(name, $"Expected {Dates.Expected}, not {Quote.Of(text)}.")
                : null;

        return call.Query("only", out Passage? only)
            ?? RefuseDate("from")
            ?? RefuseDate("until")
            ?? (Outcome<Cohort>)
                new Cohort(only, call.Query("criterion"), call.Query("reason"), DateOf("from"), DateOf("until"));
    }

    /// <summary>Null when the list is not narrowed.</summary>
    public static string? Describe(PageCall call)
    {
        var (cohort, study) = (Read(call).Value ?? new(), call.Scope.Study);
        string?[] conditions =
        [
            cohort.Only switch
            {
                Passage.Enrolled => "were enrolled",
                Passage.Withdrew => "withdrew",
                Passage.Randomised => "were randomised",
                Passage.NotRandomised => "were enrolled and not randomised",
                Passage.RandomisedInError => "were randomised in error",
                _ => null,
            },
            cohort.Criterion is { } criterion
                ? $"were excluded for not meeting “{Words.Criterion(study, criterion)}”"
                : null,
            cohort.Reason is { } reason ? $"withdrew for the reason “{Words.WithdrawalReason(study, reason)}”" : null,
            cohort.From is { } first ? $"were enrolled from {Words.Date(first)}" : null,
            cohort.Until is { } last ? $"were enrolled by {Words.Date(last)}" : null,
        ];
        return conditions.Any(condition => condition is not null)
            ? $"Only those who {string.Join(" and ", conditions.OfType<string>())}."
            : null;
    }
}
