using Microsoft.AspNetCore.Antiforgery;
using Microsoft.AspNetCore.WebUtilities;
using NodaTime;
using QorTrial.Application.Access;
using QorTrial.Application.Audit;
using QorTrial.Application.Past;
using QorTrial.Application.Storage;
using QorTrial.Application.Views;
using QorTrial.Domain;
using QorTrial.Web.Api;
using QorTrial.Web.Http;
using Wolverine;

namespace QorTrial.Web.Pages;

/// <summary>
/// One request for a page, as its route and its components see it: who asks, in which study, and what they typed.
/// </summary>
public sealed class PageCall
{
    private const int PageSize = 50;

    public HttpContext Http { get; private set; } = null!;

    /// <summary>Null for a stranger.</summary>
    public Caller? Visitor => (Http.User.Identity as CallerIdentity)?.Caller;

    public Caller Caller => Visitor ?? throw new InvalidOperationException("This route is open to strangers.");

    /// <summary>Null outside a study.</summary>
    public StudyScope? OpenScope { get; internal set; }

    public StudyScope Scope => OpenScope ?? throw new InvalidOperationException("This route has no study.");

    /// <summary>Null on a page that shows only the present.</summary>
    public Viewpoint? Viewpoint { get; internal set; }

    /// <summary>Set on a page that names participants by the ids that they had in the past.</summary>
    public IdHistory? Ids { get; internal set; }

    public FormInput Form { get; internal set; } = new(null);

    public CancellationToken Aborted => Http.RequestAborted;

    public Instant Now => Service<Ledger>().Now;

    public static ValueTask<PageCall?> BindAsync(HttpContext context) => ValueTask.FromResult<PageCall?>(Of(context));

    public static PageCall Of(HttpContext http)
    {
        var call = http.RequestServices.GetRequiredService<PageCall>();
        call.Http = http;
        return call;
    }

    public T Service<T>()
        where T : notnull => Http.RequestServices.GetRequiredService<T>();

    public string Route(string name) => new ApiCall(Http).Route(name);

    /// <summary>Null when the parameter is absent or empty.</summary>
    public string? Query(string name) => new ApiCall(Http).Query(name);

    public Refusal? Query(string name, out int? value) => new ApiCall(Http).Query(name, out value);

    public Refusal? Query<T>(string name, out T? value)
        where T : struct, Enum => new ApiCall(Http).Query(name, out value);

    public Outcome<Paging> Paging(int size = PageSize) => Application.Views.Paging.Of(Query("cursor"), size);

    /// <summary>The study, narrowed by <c>?site=</c>, <c>?visit=</c> and <c>?instrument=</c>.</summary>
    public Outcome<Selection> Select() => Selection.Of(Scope, Query("site"), Query("visit"), Query("instrument"));

    public Task<Outcome<Page<T>>> ListAsync<T>(
        Func<Selection, Paging, Task<Outcome<Page<T>>>> list,
        int size = PageSize
    ) => Select().Then(selection => Paging(size).Then(paging => list(selection, paging)));

    /// <summary>
    /// Has Wolverine handle the request, unless <see cref="Form"/> could not read what it was made from.
    /// </summary>
    public async Task<Outcome<TAnswer>> SendAsync<TAnswer>(Request<TAnswer> request)
        where TAnswer : class =>
        Form.Unread ?? await Service<IMessageBus>().InvokeAsync<Outcome<TAnswer>>(request, Aborted);

    /// <summary>Ends a post: goes on to a page, which shows the message once.</summary>
    public PageResult Done(string location, string message)
    {
        Flash.Put(Http, message);
        return PageResult.Redirect(location);
    }

    /// <summary>An address within the study. Parameters without a value are left out.</summary>
    public string Link(string path, params (string Name, string? Value)[] query) =>
        QueryHelpers.AddQueryString(
            $"/studies/{Uri.EscapeDataString(Scope.StudyId)}/{path}".TrimEnd('/'),
            query.Select(pair => KeyValuePair.Create(pair.Name, pair.Value))
        );

    /// <summary>From a page of the past, it takes the id of that moment and leads to the same moment.</summary>
    public string ParticipantLink(string id, string path = "", params (string Name, string? Value)[] query) =>
        Link(
            $"participants/{Uri.EscapeDataString(PresentId(id, Scope.AsOf))}/{path}",
            [.. query.Union([(PastScopes.Field, Viewpoint?.AsOf)])]
        );

    public string PresentId(string id, AsOf? then) => then is null ? id : Ids?.PresentOf(id, then) ?? id;

    /// <summary>This page's address, with one parameter changed or, by null, removed.</summary>
    public string Here(string name, string? value) =>
        QueryHelpers.AddQueryString(
            Http.Request.Path.ToUriComponent(),
            Http.Request.Query.Where(pair => pair.Key != name)
                .Select(pair => KeyValuePair.Create(pair.Key, (string?)pair.Value.ToString()))
                .Append(new(name, value))
        );

    public string SiteName(string site) => Scope.Study.Latest.FindSite(site)?.Name ?? site;

    public LocalDate TodayAt(string site) => Now.InZone(Scope.Study.ZoneOf(site)).Date;

    internal AntiforgeryTokenSet FormTokens()
    {
        // The framework forbids caching in its own words, and logs a warning if it finds others.
        Http.Response.Headers.CacheControl = default;
        return Service<IAntiforgery>().GetAndStoreTokens(Http);
    }

    /// <summary>Opens the route's study, if it has one. Null means that the caller may go on.</summary>
    internal async Task<Refusal?> OpenAsync(Right right)
    {
        if (Http.Request.RouteValues["study"] is not string study)
        {
            return null;
        }

        var opened = await Service<Gate>().OpenAsync(Caller, study, right);
        OpenScope = opened.Value;
        return opened.Refusal;
    }
}
