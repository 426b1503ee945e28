using NodaTime;
using NodaTime.Text;
using QorTrial.Application.Access;
using QorTrial.Application.Past;
using QorTrial.Application.Studies;
using QorTrial.Domain;

namespace QorTrial.Web.Pages;

/// <summary>The moment that a page shows, and the data cuts that it could show instead.</summary>
/// <param name="AsOf">What links pass on as <c>?asOf=</c>; null in the present.</param>
/// <param name="Cut">The data cut that <paramref name="AsOf"/> names, if it names one.</param>
public sealed record Viewpoint(string? AsOf, Instant Moment, DataCut? Cut, IReadOnlyList<DataCut> Cuts)
{
    public string Time => $"{ProtocolWords.Time(Moment, DateTimeZone.Utc)} UTC";
}

/// <summary>Pages that can be seen as of a past moment. Each puts <c>AsOfPicker</c> in its header.</summary>
internal static class PastRouting
{
    /// <summary>
    /// Opens <see cref="PageCall.Scope"/> as of <c>?asOf=</c>. A moment that cannot be used is shown as a fault, above
    /// the present.
    /// </summary>
    public static RouteHandlerBuilder MapPastPage(
        this RouteGroupBuilder group,
        string pattern,
        PageStep show,
        Right right = Right.Read
    ) =>
        group.MapPage(
            pattern,
            async call =>
            {
                var given = call.Query(PastScopes.Field)?.Trim();
                var then = await call.Service<PastScopes>()
                    .AtAsync(call.Scope, EndOfDay(given, call.Now), call.Aborted);
                if (then.IsRefused)
                {
                    call.Form.Show(
                        Refusal.Invalid(
                            PastScopes.Field,
                            $"{then.Refusal.Faults[0].Message} The present is shown instead."
                        )
                    );
                }

                var (scope, cuts) = (
                    then.Value ?? call.Scope,
                    (await call.Service<DataCuts>().ListAsync(call.Scope, call.Aborted)).Items
                );
                call.OpenScope = scope;
                call.Viewpoint = scope.AsOf is { } past
                    ? new(given, past.Moment, DataCuts.Named(cuts, given!), cuts)
                    : new(null, call.Now, null, cuts);
                call.Ids = scope.AsOf is null
                    ? null
                    : await call.Service<IdCorrections>().ReadAsync(scope, call.Aborted);
                return await show(call);
            },
            right
        );

    /// <summary>As <see cref="PageCall.Link"/>, to a page that is to show the same moment as this one.</summary>
    public static string LinkAsOf(this PageCall call, string path, params (string Name, string? Value)[] query) =>
        call.Link(path, [.. query, (PastScopes.Field, call.Viewpoint?.AsOf)]);

    /// <summary>
    /// A date stands for its end in UTC. One that is still today somewhere, and has not ended in UTC, stands for the
    /// present.
    /// </summary>
    private static string? EndOfDay(string? given, Instant now)
    {
        if (given is null || Dates.Parse(given) is not { } date)
        {
            return given;
        }

        var end = date.PlusDays(1).AtMidnight().InUtc().ToInstant() - Duration.FromTicks(1);
        return end > now && date <= now.WithOffset(Offset.FromHours(14)).Date
            ? null
            : InstantPattern.ExtendedIso.Format(end);
    }
}
